// The rules for case.
#include "typecheck/inference/insertion.hpp"
#include "typecheck/inference/preparing.hpp"
#include "typecheck/report/errors.hpp"
#include "typecheck/rules/branches.hpp"
#include "typecheck/rules/coverage.hpp"
#include "typecheck/rules/demands.hpp"

namespace pi {
namespace {

/// The `Bool` in scope, if a condition can have that type.
Value condition_type(Checker& checker) {
  const Global* boolean = checker.module->globals.find(checker.symbols.intern("Bool"))->global;
  if (boolean->kind != Global::Kind::datatype || !as_datatype(*boolean).shape.brackets.empty()) return {};
  if (checker.declaring != nullptr) checker.declaring->advice.condition_type = boolean;
  return as_datatype(*boolean).bare();
}

/// The condition of an `if` may be anything that checks against `Bool`.
Judged<N> infer_scrutinee(const Context<N>& context, const Case<N>& term) {
  Checker& checker = *context->checker;
  if (term.notation.value != Notation::conditional) return inferred_value(context, term.scrutinee);
  if (term.scrutinee.is<Case>() || !can_infer(term.scrutinee)) {
    if (const Value type = condition_type(checker)) {
      Checked<N> condition = checked_value(context, term.scrutinee, type);
      return {{std::move(condition.value), type}, std::move(condition.term)};
    }
  }
  Judged<N> condition = inferred_value(context, term.scrutinee);
  if (checker.inference != nullptr && is_undecided(unfold_type(context, condition.typed.type))) {
    if (const Value type = condition_type(checker)) {
      require_equal(context, {Demand::Kind::type, term.scrutinee.note()}, type, condition.typed.type);
      condition.typed.type = type;
    }
  }
  return condition;
}

void require_datatype(const Context<N>& context, const Case<N>& term, const Value& type) {
  const Value datatype = unfold_type(context, type);
  if (datatype->kind != Kind::datatype) reject::not_a_datatype(context, term.scrutinee.note(), type);
  if (term.notation.value == Notation::conditional &&
      datatype_of(datatype).state == Datatype::State::declared &&
      datatype_of(datatype).find(known::true_) == nullptr) {
    reject::not_a_condition(context, term.scrutinee.note(), type);
  }
}

//  G |- a => A    G |- a : A |- pi -> bi <= B for each i    the pi cover A
//  -----------------------------------------------------------------------
//  G |- case a of p1 -> b1; ... <= B
Elaborated<N> check_branches(const Context<N>& context, const Term<N>& term, const Judged<N>& scrutinee,
                             const Value& type) {
  const Case<N>& written = term.get<Case>();
  require_datatype(context, written, scrutinee.typed.type);
  BranchList<N> branches(context, written, scrutinee);
  for (const Branch<N>& branch : written.branches) branches.check(branch, type);
  for (const Branch<N>& absurd :
       check_coverage(context, branches.whole(), term.note(), scrutinee.typed, branches.statuses()))
    branches.check(absurd, type);
  return branches.elaborated(term.note());
}

/// Unlike an `if`, a case has no rule that infers its type.
Term<N> annotated_case(const Context<N>& context, Case<N> term, Span span, const Value& type) {
  Checker& checker = *context->checker;
  const Fresh<N> annotation =
      checker.inference->fresh(context, checker.universe, {Purpose::Kind::type, span});
  require_equal(context, {Demand::Kind::type, span}, annotation.value, type);
  term.notation.value = Notation::plain;
  return {Annotation<N>{{std::move(term), span}, annotation.term}, span};
}

}  // namespace

Elaborated<N> check_case(const Context<N>& context, const Term<N>& term, const Value& type) {
  return once_known(context, term, infer_scrutinee(context, term.get<Case>()), type, check_branches);
}

//  G |- c => Bool    G |- a => A    G |- b <= A
//  --------------------------------------------    neither branch learns anything, which A could carry out
//  G |- if c then a else b => A
Inferred<N> infer_conditional(const Context<N>& context, const Term<N>& term) {
  const Case<N>& written = term.get<Case>();
  const Judged<N> condition = infer_scrutinee(context, written);
  require_datatype(context, written, condition.typed.type);
  const std::size_t faults = context->checker->faults;
  Value type;
  const Pattern if_true = checked_pattern(context, written.branches[0], condition.typed);
  const auto first = under(context, written.branches[0], nullptr, inferring_into(type));
  const Pattern if_false = checked_pattern(context, written.branches[1], condition.typed);
  const auto second = under(context, written.branches[1], nullptr, against(type));
  Case<N> whole{latest(condition.term, written.scrutinee),
                {with_wider_pattern(first.value_or(written.branches[0]), if_true),
                 with_wider_pattern(second.value_or(written.branches[1]), if_false)},
                written.notation,
                written.owner};
  if (context->checker->faults == faults)
    check_coverage(context, whole, term.note(), condition.typed,
                   BranchStatuses(2, BranchStatus::known_to_differ));
  if (outgrows_if(whole)) return {type, annotated_case(context, std::move(whole), term.note(), type)};
  return {type, rebuilt(term, [&] { return std::move(whole); }, condition.term, first, second)};
}

}  // namespace pi
