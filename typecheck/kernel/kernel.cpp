// The rules for declarations, and the order in which all checks are made.
#include "typecheck/kernel/kernel.hpp"

#include <ranges>

#include "typecheck/kernel/levels.hpp"
#include "typecheck/kernel/survey.hpp"
#include "typecheck/kernel/termination.hpp"
#include "typecheck/kernel/typing.hpp"

namespace pi::kernel {
namespace {

//  |- A <= Type i    |- a <= A        |- a => A'    A' <: A
//  ---------------------------        ---------------------    if A was inferred
//  |- f : A; f = a                    |- f = a
void check_declaration(Checker& checker, const Definition& definition) {
  const Context<Z> empty = empty_context(checker);
  if (!definition.is_type_inferred)
    check(empty, definition.type, some_universe(checker.engine), Role::signature);
  if (!definition.body) return;
  checker.engine.site.part = Part::body;
  if (!definition.is_type_inferred) return check(empty, *definition.body, definition.type, Role::result);
  require_subtype(checker, infer(empty, *definition.body, Role::result), definition.type);
}

void check_once(Checker& checker, const Declaration& declaration) {
  checker.engine.site = {&declaration, Part::heading, declaration.place};
  checker.engine.equations.begin_epoch();
  checker.calls.begin(declaration);
  checker.checked_uses.clear();
  if (const auto* definition = std::get_if<Definition>(&declaration.content))
    check_declaration(checker, *definition);
  if (const auto* datatype = std::get_if<Datatype>(&declaration.content))
    check_declaration(checker, declaration, *datatype);
}

/// Most branches need little of what they could learn, so they learn more only after a refusal.
void check_with_growing_patience(Checker& checker, const Declaration& declaration) {
  Learning& learning = checker.engine.learning;
  learning = {Engine::first_allowance, declaration.advice.uses_stuck_equations};
  const std::size_t calls = checker.calls.count();
  for (;;) {
    try {
      return check_once(checker, declaration);
    } catch (const IllTyped&) {
      if (!learning.was_impatient && !learning.has_dropped_equation) throw;
    }
    learning = {learning.was_impatient ? 32 * learning.patience : learning.patience,
                learning.keeps_stuck_equations || learning.has_dropped_equation};
    checker.calls.forget_after(calls);
  }
}

/// From here on a definition unfolds, and a datatype has its constructors.
void finish(const Checker& checker, Declaration& declaration) {
  declaration.found.is_finished = true;
  const auto* datatype = std::get_if<Datatype>(&declaration.content);
  if (datatype == nullptr) return;
  for (const Constructor& constructor : datatype->constructors) {
    if (!declaration.found.constructors.emplace(constructor.name, &constructor).second)
      checker.refuse(IllTyped::Reason::malformed);
  }
}

bool is_datatype(const Declaration* declaration) {
  return std::holds_alternative<Datatype>(declaration->content);
}

}  // namespace

Answer Kernel::admit(std::span<Declaration* const> members) try {
  Group& group = groups_.emplace_back();
  for (Declaration* member : members) {
    if (member->found.group != nullptr)
      throw IllTyped{{member, Part::heading, member->place}, IllTyped::Reason::malformed, {}};
    member->found = {&group};
  }
  engine_.group = &group;
  engine_.universes.begin_group();
  engine_.equal_pairs.forget_terms();
  const Equations::Extent memos(engine_.equations);
  std::vector<Objection> objections = check_group(group, members);
  const bool is_confirmed = objections.empty();
  group.standing =
      is_confirmed && checks_ == Checks::safety ? Group::Standing::safe : Group::Standing::well_typed;
  return {is_confirmed ? Answer::Verdict::confirmed : Answer::Verdict::refused, std::move(objections)};
} catch (const IllTyped& refusal) {
  return {Answer::Verdict::refused, {refusal}};
} catch (const GaveUp&) {
  return {Answer::Verdict::gave_up, {}};
}

std::vector<Objection> Kernel::check_group(Group& group, std::span<Declaration* const> members) {
  const bool is_for_safety = checks_ == Checks::safety;
  Survey found = survey(engine_, members);
  group.is_recursive = found.is_recursive;

  Universes::Visible visible;
  if (is_for_safety && found.needs_levels) visible = assign_levels(engine_, group, members);
  for (Declaration* member : members | std::views::filter(is_datatype)) {
    member->found.universe = engine_.universes.fresh({{member, Part::heading, member->place}, true});
    visible.in_headings.push_back(member->found.universe);
  }

  Checker checker{engine_, Calls(engine_, members, is_for_safety && group.is_recursive), {}};
  for (Declaration* member : members) {
    check_with_growing_patience(checker, *member);
    finish(checker, *member);
  }
  if (!is_for_safety) return {};

  std::vector<Objection> objections = std::move(found.on_trust);
  const auto add = [&](auto objection) {
    if (objection) objections.emplace_back(std::move(*objection));
  };
  // Another member could hide any occurrence, and a datatype is no function that could be seen to end.
  if (found.member_in_datatype) {
    objections.emplace_back(
        BadOccurrence{*found.member_in_datatype, BadOccurrence::Position::behind_later_name});
  } else if (group.is_recursive) {
    for (const Declaration* member : members | std::views::filter(is_datatype))
      add(positivity_.check(*member));
    add(find_loop(engine_.meter, checker.calls.functions(), checker.calls.finish()));
  }
  add(engine_.universes.generalise(visible, group.scheme));
  return objections;
}

}  // namespace pi::kernel
