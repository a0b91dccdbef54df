#include "typecheck/modules/declarations.hpp"

#include "typecheck/inference/elaborating.hpp"
#include "typecheck/modules/entities.hpp"
#include "typecheck/modules/guard.hpp"
#include "typecheck/report/occurrences.hpp"
#include "typecheck/rules/irrelevance.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/slips/causes.hpp"

namespace pi {
namespace {

bool mentions(const ScopeCheck& scope, const Global& global) {
  return std::ranges::count(scope.uses, &global) > 0;
}

/// The rule for each form of one declaration.
struct DeclarationRules {
  Checker& checker;
  const named::Declaration& declaration;
  const Setting& setting;
  const Savepoint start{checker};

  //  |- A <= Type
  //  ------------    f can be used from here on, and is opaque until it is defined
  //  |- f : A
  void operator()(const named::Signature& signature) const {
    const bool is_new = setting.admits(checker, declaration);
    Definition& definition = new_definition(checker, declaration);
    guarded([&] {
      ScopeCheck scope = begin_scope_check(checker, nullptr);
      definition.signature = resolve(scope, checker.local_names.empty(), *signature.type);
      if (!end_scope_check(checker, scope)) return;
      const Elaborating elaborating(checker);
      definition.type =
          elaborating.judge(empty_context(checker), *definition.signature, checker.universe).value;
    });
    if (!definition.type) definition.type = checker.unknown;
    if (is_new && setting.keeps(start)) publish(checker, definition, declaration.name.span);
  }

  void operator()(const named::Definition& written) const {
    Definition* declared = awaiting_definition(*checker.module, declaration.name.name);
    const bool is_new = declared != nullptr || setting.admits(checker, declaration);
    Definition& definition = declared != nullptr ? *declared : new_definition(checker, declaration);
    if (declared == nullptr) setting.lend_signature(*checker.module, definition);
    const std::optional<Definition> before =
        setting.keeps_everything() ? std::nullopt : std::optional(definition);
    checker.declaring = &definition;
    if (is_new) guarded([&] { check_body(definition, *written.body); });
    if (!definition.type) definition.type = checker.unknown;
    if (!is_new || !setting.keeps(start)) {
      if (definition.body) checker.module->other_terms.push_back(*definition.body);
      if (declared != nullptr && before) definition = *before;
      return;
    }
    complete(checker, definition, declaration, !start.has_fault());
    if (declared == nullptr) return publish(checker, definition, declaration.name.span);
    if (checker.is_observed) observe_global(empty_context(checker), definition, declaration.name.span);
  }

  //  f : A    |- a <= A        |- a => A
  //  ------------------        ---------
  //  |- f = a                  |- f = a
  void check_body(Definition& definition, const named::Expr& body) const {
    // In the REPL a definition can hide an older one of its name, and then calls itself and not that one.
    ScopeCheck scope = begin_scope_check(checker, &definition);
    scope.declaring_is_visible = static_cast<bool>(definition.type);
    // Inference may regroup the lambdas of a definition without a signature, and then no case stands for a
    // call.
    const bool is_regrouped = checker.module->infers && !definition.type;
    definition.body =
        is_regrouped ? resolve(scope, checker.local_names.empty(), body) : resolve_definition(scope, body);
    if (!end_scope_check(checker, scope)) return;
    const Elaborating elaborating(checker);
    definition.awaits_filling =
        checker.module->infers && !definition.is_used_early && !mentions(scope, definition);
    const auto solutions =
        definition.awaits_filling ? Elaborating::Solutions::left_out : Elaborating::Solutions::filled_in;
    until_relevance_is_settled(checker, definition, declaration.name.span, [&] {
      definition.type =
          elaborating.judge(empty_context(checker), *definition.body, definition.type, solutions).type;
    });
  }

  void operator()(const named::Data& data) const {
    Datatype& datatype = new_datatype(checker, declaration);
    for (const named::TelescopeEntry& entry : data.parameters) {
      if (!entry.is_equation) datatype.shape.brackets.push_back(entry.binder.brackets);
    }
    const bool is_new = setting.admits(checker, declaration);
    datatype.constructors.reserve(data.constructors.size());
    for (const named::Constructor& constructor : data.constructors)
      add_constructor(checker, datatype, constructor);
    guarded([&] {
      ScopeCheck scope = begin_scope_check(checker, &datatype);
      scope.declaring_is_visible = true;
      datatype.body = resolve_data(scope, data);
      if (!end_scope_check(checker, scope)) return;
      const Elaborating elaborating(checker);
      elaborating.judge(empty_context(checker), datatype);
    });
    datatype.state = start.has_fault() ? Datatype::State::failed : Datatype::State::declared;
    datatype.is_bare = !start.has_fault() && data.parameters.empty();
    if (is_new && setting.keeps(start)) publish(checker, datatype, declaration.name.span);
  }

  void operator()(const named::Fail& /*form*/) const { check_fail(checker, declaration, setting); }
  void operator()(const named::Broken& /*form*/) const { setting.salvage(checker, declaration); }

  template <class Work> void guarded(Work work) const {
    within_limits(checker, declaration.name.span, declaration.name.name, std::ref(work));
  }
};

}  // namespace

void check_declaration(Checker& checker, const named::Declaration& declaration, const Setting& setting) {
  std::visit(DeclarationRules{checker, declaration, setting}, declaration.form);
  checker.declaring = nullptr;
}

bool has_given_up(const Checker& checker) {
  return checker.reached_limits >= checker.options.limits.stopped_declarations ||
         checker.budget.stopped() == Stop::interrupted;
}

void check_declarations(Checker& checker, std::span<const named::Declaration> declarations,
                        const Setting& setting) {
  Observer* observer = checker.options.observer;
  while (!declarations.empty()) {
    const named::Declaration& declaration = declarations.front();
    if (has_given_up(checker)) return;
    const Span name = declaration.name.name.is_wildcard()
                          ? Span{declaration.span.begin, declaration.span.begin}
                          : declaration.name.span;
    if (observer != nullptr && !observer->should_go_on()) {
      within_limits(checker, name, {}, [&] {
        checker.budget.stop(Stop::interrupted);
        throw Stopped();
      });
      return;
    }
    if (observer != nullptr) observer->begin_declaration(checker.locate(name));
    const Savepoint start(checker);
    const std::size_t taken = checker.module->infers ? check_constant(checker, declarations, setting) : 0;
    if (taken == 0) check_declaration(checker, declaration, setting);
    declarations = declarations.subspan(std::max<std::size_t>(taken, 1));
    if (!start.reported().empty()) reduce_to_causes(checker, start, declaration.span);
    if (observer != nullptr) observer->end_declaration(checker.budget.steps());
  }
  if (!has_given_up(checker)) setting.finish(checker);
}

}  // namespace pi
