#include "typecheck/modules/session.hpp"

#include <fmt/core.h>

#include <rebound/instantiate.hpp>

#include "typecheck/inference/elaborating.hpp"
#include "typecheck/modules/entities.hpp"
#include "typecheck/modules/guard.hpp"
#include "typecheck/modules/setting.hpp"
#include "typecheck/report/display.hpp"
#include "typecheck/report/occurrences.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"
#include "typecheck/safety/safety.hpp"
#include "typecheck/slips/causes.hpp"

namespace pi {
namespace {

/// While it lasts, the checker knows what was known at a hole.
class InsideHole {
 public:
  InsideHole(Checker& checker, const Hole* hole) : extent_(checker.evaluator.refinement()) {
    if (hole == nullptr) return;
    for (const auto& [variable, solution] : hole->learned)
      checker.evaluator.refinement().learn(variable, solution);
  }

 private:
  Refinement::Extent extent_;
};

/// Names for new variables that hide nothing at a hole.
class FreshNames {
 public:
  FreshNames(Checker& checker, const Hole& hole) : checker_(checker), globals_(hole.module->globals) {
    for (const Local& local : hole.locals) taken_.insert(local.binder.name);
  }

  /// `binder` as it is written in a lambda or a pattern. Without a name, it is called after its type.
  std::string spell(const Binder& binder, const Value& type) {
    const std::string stem = binder.name.is_wildcard() ? initial_of(type) : std::string(binder.name.text());
    Symbol name = checker_.symbols.intern(stem);
    for (int suffix = 1; globals_.find(name) != nullptr || !taken_.insert(name).second; ++suffix) {
      name = checker_.symbols.intern(fmt::format("{}{}", stem, suffix));
    }
    return binder.brackets == Brackets::square ? fmt::format("[{}]", name.text()) : std::string(name.text());
  }

 private:
  std::string initial_of(const Value& type) const {
    const Value unfolded = checker_.evaluator.force(type);
    if (unfolded->kind != Kind::datatype)
      return unfolded->kind == Kind::pi ? "f" : unfolded->kind == Kind::equality ? "p" : "x";
    const auto letter = static_cast<unsigned char>(datatype_of(unfolded).name.text().front());
    return {letter < 0x80 ? static_cast<char>(std::tolower(letter)) : 'x'};
  }

  Checker& checker_;
  const Namespace& globals_;
  boost::unordered_flat_set<Symbol> taken_;
};

/// Runs `work` for an editor, which would rather have no answer than wait for one.
template <class Work> bool quickly(Checker& checker, const Hole& hole, Work work) {
  constexpr std::uint64_t most_steps = 1'000'000;
  checker.budget.restart();
  const Budget::Ration bound(checker.budget, most_steps);
  const InsideHole inside(checker, &hole);
  try {
    work();
    return true;
  } catch (const Stopped&) {
    return false;
  }
}

}  // namespace

Session::Session(Workspace& workspace, const Module* loaded)
    : loader_(workspace.loader()),
      checker_(loader_.checker()),
      module_(loader_.new_module_inside(std::make_shared<const Source>("<repl>", ""), loaded)) {
  module_.name = checker_.symbols.intern("Repl");
}

void Session::declare(const std::shared_ptr<const Source>& entry) {
  std::vector<Diagnostic> errors;
  const named::Module tree = parse_declarations(
      {entry, checker_.symbols, module_.arena, errors, checker_.options.limits.nesting, loader_.dialect()});
  module_.source = entry;
  entries_.emplace_back(entry, tree);
  loader_.import(module_, tree.imports);
  module_.has_failed_import = false;
  for (const named::Declaration& declaration : tree.declarations) {
    std::erase_if(module_.holes, [&](const Hole& hole) { return hole.declaration == declaration.name.name; });
  }
  loader_.check_text(module_, tree, std::move(errors), ReplSetting());
}

std::optional<Session::Answer> Session::evaluate(const std::shared_ptr<const Source>& expression,
                                                 Unfolding unfolding, std::size_t most_nodes,
                                                 const Hole* hole) {
  constexpr std::size_t type_nodes = 2000;
  const std::size_t first = checker_.diagnostics.size();
  const std::size_t faults = checker_.faults;
  Arena arena;
  const named::Expr* written = parse_expression({expression, checker_.symbols, arena, checker_.diagnostics,
                                                 checker_.options.limits.nesting, loader_.dialect()});
  if (written == nullptr) return std::nullopt;
  loader_.enter(module_, expression);
  const std::vector<Local> locals = hole == nullptr ? std::vector<Local>() : hole->locals;
  const InsideHole inside(checker_, hole);
  // The expression's own holes are shown but not kept: they would outlive its term.
  const std::size_t holes = module_.holes.size();
  std::optional<Answer> answer;
  // A safe run examines what it is to evaluate as it would a definition.
  const named::Declaration as_declaration{.name = {{}, written->span}};
  const bool is_examined = loader_.safety() != nullptr && hole == nullptr && unfolding != Unfolding::none;
  Definition* nameless = is_examined ? &new_definition(checker_, as_declaration) : nullptr;
  const auto judge_in = [&](const Elaborating& elaborating, auto names, const auto& context) {
    ScopeCheck scope = begin_scope_check(checker_, nullptr);
    if (hole != nullptr && hole->module != &module_) scope.globals = &hole->module->globals;
    auto term = resolve(scope, names, *written);
    keep(context, term);
    if (!end_scope_check(checker_, scope)) return Typed();
    Typed typed = elaborating.judge(erased(context), term, {});
    if (nameless != nullptr) {
      nameless->body =
          rebound::instantiate(Abstraction::bind({0}, context->size, term), std::vector<Term<Z>>());
      nameless->type = typed.type;
    }
    return typed;
  };
  const auto judged = [&] {
    const Elaborating elaborating(checker_);
    return rebound::with_size(locals.size(), [&](auto size) {
      return checker_.local_names.empty().with(
          size, [&](std::uint32_t i) { return locals[i].binder.name; },
          [&](auto names) {
            return extended(empty_context(checker_), size, locals.data(),
                            [&](const auto& context) { return judge_in(elaborating, names, context); });
          });
    });
  };
  const Savepoint start(checker_);
  Typed typed;
  within_limits(checker_, written->span, {}, [&] { typed = judged(); });
  checker_.declaring = nullptr;
  const bool is_well_typed = checker_.faults == faults && typed.value;
  if (is_well_typed && (nameless == nullptr || is_safe(*nameless, as_declaration))) {
    within_limits(checker_, written->span, {}, [&] {
      answer = Answer{show_checkable(checker_, locals, typed.value, typed.type, unfolding, most_nodes),
                      show_value(checker_, locals, typed.type, Unfolding::none, type_nodes)};
    });
  }
  reduce_to_causes(checker_, start, {0, static_cast<std::uint32_t>(expression->text().size())});
  module_.holes.resize(holes);
  checker_.evaluator.forget_resumptions();
  loader_.finish_diagnostics(module_, first);
  return answer;
}

bool Session::is_safe(Definition& expression, const named::Declaration& declaration) {
  const Savepoint start(checker_);
  complete(checker_, expression, declaration, true);
  loader_.safety()->examine_expression(expression);
  return !start.is_rejected();
}

std::string Session::describe(const Global& global) {
  loader_.enter(module_, module_.source);
  checker_.budget.restart();
  return pi::describe(checker_, global);
}

std::string Session::describe(const Datatype& datatype, const Constructor& constructor) {
  return pi::describe(datatype, constructor);
}

const named::Data* Session::written(const Datatype& datatype) const {
  const std::shared_ptr<const Source>& source = datatype.location.source;
  const named::Module* tree = &loader_.built_ins().tree;
  for (const auto& module : loader_.modules()) {
    if (module->source == source) tree = &module->tree;
  }
  for (const auto& [entry, entered] : entries_) {
    if (entry == source) tree = &entered;
  }
  const auto found = std::ranges::find(tree->declarations, datatype.span, &named::Declaration::span);
  return found == tree->declarations.end() ? nullptr : std::get_if<named::Data>(&found->form);
}

std::optional<std::vector<std::string>> Session::split(const Hole& hole, const Local& variable) {
  Evaluator& evaluator = checker_.evaluator;
  std::optional<std::vector<std::string>> patterns;
  const auto find_patterns = [&] {
    const Value type = evaluator.force(variable.type);
    if (type->kind != Kind::datatype || datatype_of(type).state != Datatype::State::declared) return;
    if (variable.is_irrelevant || !evaluator.force(variable.value)->is_neutral()) return;
    patterns.emplace();
    for (const Constructor& constructor : datatype_of(type).constructors) {
      const Refinement::Extent learned(evaluator.refinement());
      Sequence<Field> fields;
      if (!assume_constructor(evaluator, variable.value, type, constructor, fields)) continue;
      FreshNames names(checker_, hole);
      std::string& pattern = patterns->emplace_back(constructor.shape.name.text());
      for (std::size_t i = 0; i < fields.size(); ++i) {
        if (module_.infers && constructor.shape.brackets[i] == Brackets::square) continue;
        pattern +=
            " " + names.spell({fields[i].value->as<Variable>().name, {}, constructor.shape.brackets[i]},
                              fields[i].type);
      }
    }
  };
  return quickly(checker_, hole, find_patterns) ? patterns : std::nullopt;
}

std::string Session::introduce(const Hole& hole) {
  constexpr int most_binders = 32;  // a recursive type can ask for lambdas without end
  FreshNames names(checker_, hole);
  std::string lambda;
  quickly(checker_, hole, [&] {
    Value type = checker_.evaluator.force(hole.type);
    for (int count = 0; type->kind == Kind::pi && count < most_binders; ++count) {
      const FunctionType pi(type);
      if (!module_.infers || pi.binder().brackets != Brackets::square)
        lambda += (lambda.empty() ? "\\" : " ") + names.spell(pi.binder(), pi.domain());
      type = checker_.evaluator.force(pi.codomain(checker_.evaluator.fresh_variable(pi.binder().name)));
    }
  });
  return lambda.empty() ? lambda : lambda + ".";
}

}  // namespace pi
