#include "typecheck/modules/explicit_form.hpp"

#include <rebound/children.hpp>

#include "syntax/print.hpp"
#include "syntax/unscope.hpp"
#include "typecheck/inference/elaborating.hpp"
#include "typecheck/inference/renaming.hpp"
#include "typecheck/modules/guard.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {
namespace {

/// A telescope as a function type, so that it is named and annotated like any term. An
/// equation is a nameless parameter.
Term<N> function_type_in(const Telescope<N>& telescope);
constexpr auto function_type = rebound::generic<function_type_in>;

Term<N> function_type_in(const Telescope<N>& telescope) {
  rebound::check_stack();
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>())
    return Pi<N>{entry->type, {Parameter{entry->rest.pattern().name}, function_type(entry->rest.body())}};
  const auto* equation = telescope.as<TelescopeSyntax::Equate>();
  if (equation == nullptr) return Constant<N>{Keyword::type};
  return Pi<N>{Equality<N>{equation->left, equation->right},
               {Parameter{}, rebound::shift(function_type(equation->rest))}};
}

class Spelling {
 public:
  Spelling(Checker& checker, const Module& module) : checker_(checker), module_(module) {}

  void add(const named::Declaration& written) {
    named::Declaration declaration = written;
    if (const auto* data = std::get_if<named::Data>(&written.form)) {
      const auto found =
          std::ranges::find(module_.datatypes, written.span, [](const auto& it) { return it.span; });
      declaration.form = spelt(*data, body_of(*found));
    } else if (std::holds_alternative<named::Fail>(written.form)) {
      return;  // it is rejected for what inference cannot do, or in terms that only inference has
    } else if (const Definition& definition = as_definition(*module_.globals.find(written.name.name)->global);
               std::holds_alternative<named::Signature>(written.form)) {
      if (!definition.signature) return;
      declaration.form = named::Signature{spelt(*definition.signature, checker_.universe)};
    } else if (definition.body) {
      declaration.form = named::Definition{spelt(*definition.body, definition.type)};
    }
    declarations_.push_back(declaration);
  }

  /// A solution can mention a name that only an import has imported.
  named::Module tree() {
    named::Module tree = module_.tree;
    imports_.insert(imports_.end(), tree.imports.begin(), tree.imports.end());
    tree.imports = imports_;
    tree.declarations = declarations_;
    tree.dialect.reset();
    return tree;
  }

 private:
  const named::Expr* spelt(const Term<Z>& term, const Value& type) {
    Term<Z> whole = without_sharing(term);
    if (const auto annotated =
            type ? with_annotations(checker_, rebound::size_of<Z>, nullptr, whole, type) : std::nullopt)
      whole = without_sharing(*annotated);
    rebound::generic<note_imports>(*this, whole);
    return named_tree({module_.globals, checker_.symbols}, arena_, whole);
  }

  Term<Z> without_sharing(const Term<Z>& term) {
    Inference inference(checker_);
    return without_metavariables(inference, term).value_or(term);
  }

  static Term<N> note_imports(Spelling& self, const Term<N>& term) {
    if (const auto* name = term.as<Ref>()) self.need(name->global->name, name->global);
    if (const auto* type = term.as<Data>()) self.need(type->datatype->name, type->datatype);
    if (const auto* value = term.as<Construct>()) self.need(value->shape.name, value->shape.datatype);
    return rebound::map_children(
        term, [&](const auto& child) { return rebound::generic<note_imports>(self, child); });
  }

  void need(Symbol name, const Global* home) {
    if (home == nullptr || module_.globals.find(name) != nullptr) return;
    const Symbol file =
        checker_.symbols.intern(std::filesystem::path(home->location.source->name()).stem().string());
    if (std::ranges::find(imports_, file, &Binder::name) == imports_.end()) imports_.push_back({file});
  }

  named::Data spelt(const named::Data& written, const DataBody& body) {
    std::vector<named::Constructor> constructors;
    std::span<const named::TelescopeEntry> parameters;
    for (std::size_t i = 0; i <= written.constructors.size(); ++i) {
      const named::Expr* type = spelt(with_fields(body, i), checker_.universe);
      parameters = entries(type, written.parameters);
      if (i == written.constructors.size()) break;
      constructors.push_back({written.constructors[i].name, entries(type, written.constructors[i].fields)});
    }
    return {parameters, arena_.copy<named::Constructor>(constructors)};
  }

  /// The parameters and then the fields of one constructor, or of none, as a function type.
  static Term<Z> with_fields(const DataBody& body, std::size_t constructor) {
    return function_type(body.open([&]<class P>(rebound::Size<P> size, const ConstructorFields<P>& all) {
      return rebound::append(body.pattern().telescope, size,
                             constructor < all.telescopes.size() ? all.telescopes[constructor]
                                                                 : Telescope<P>(TelescopeSyntax::End<P>{}));
    }));
  }

  /// Takes as many parameters off the front of `type` as were `written`.
  std::span<const named::TelescopeEntry> entries(const named::Expr*& type,
                                                 std::span<const named::TelescopeEntry> written) {
    return arena_.transform(written, [&](const named::TelescopeEntry& entry) -> named::TelescopeEntry {
      const auto& [binder, domain, codomain] = std::get<named::Pi>(type->form);
      type = codomain;
      if (!entry.is_equation) return {{}, binder, domain};
      const auto& [left, right] = std::get<named::Equality>(domain->form);
      return {{}, {std::get<named::Name>(left->form).name}, right, true};
    });
  }

  Checker& checker_;
  const Module& module_;
  Arena arena_;
  std::vector<named::Declaration> declarations_;
  std::vector<Binder> imports_;
};

bool is_accepted_plainly(Options options, const Module& module, std::string text) {
  options.dialect = Dialect::rebound;
  options.observer = nullptr;
  Workspace workspace(std::move(options));
  workspace.check(std::make_shared<const Source>(module.source->name(), std::move(text)));
  return verdict_of(workspace.take_diagnostics()) == Verdict::accepted;
}

}  // namespace

std::optional<std::string> explicit_form(Workspace& workspace, const Module& module) {
  if (!module.infers) return print(module.tree);
  Loader& loader = workspace.loader();
  Module& scratch = loader.new_module_inside(module.source, &module);
  loader.enter(scratch, module.source);
  Spelling spelling(loader.checker(), module);
  for (const named::Declaration& declaration : module.tree.declarations) {
    if (!within_limits(loader.checker(), declaration.name.span, declaration.name.name,
                       [&] { spelling.add(declaration); }))
      return std::nullopt;
  }
  named::Module tree = spelling.tree();
  if (module.keeps_equations && !is_accepted_plainly(loader.options(), module, print(tree)))
    tree.dialect = Dialect::implicit;
  return print(tree);
}

}  // namespace pi
