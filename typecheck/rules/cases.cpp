// The rules for patterns and case.
#include <rebound/stack.hpp>

#include "typecheck/rules/coverage.hpp"
#include "typecheck/rules/errors.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"
#include "typecheck/slips/pattern_warnings.hpp"

namespace pi {
namespace {

/// The lecture notes leave the brackets off a variable for an irrelevant field. It is irrelevant all the
/// same.
[[gnu::noinline]] void report_brackets(const Context<N>& context, const Pattern& pattern, Brackets declared) {
  if (declared == Brackets::none) reject::bracket_mismatch(context, pattern.span, declared);
  if (!pattern.is_variable()) return;
  context->checker->report(
      {.code = Code::bracket_mismatch,
       .severity = Severity::warning,
       .location = context->checker->locate(pattern.span),
       .message = "this field is irrelevant, so its variable should be in square brackets"});
}

/// Checks a pattern against `type`, assumes its constructors' equations, adds its variables to `bound`, and
/// gives it as a value.
///
///                           data T D where C of E    G |- ps : E {as/D} -| G'
///  ---------------------    -------------------------------------------------
///  G |- x : A -| G, x : A   G |- C ps : T as -| G'
Value check_pattern(const Context<N>& context, const Pattern& pattern, Brackets declared, const Value& type,
                    Unifier& unifier, LocalList& bound) {
  rebound::check_stack();
  Checker& checker = *context->checker;
  const bool is_irrelevant = checker.evaluator.is_irrelevant(declared);
  if (!checker.evaluator.brackets_agree(pattern.head.brackets, declared))
    report_brackets(context, pattern, declared);
  if (pattern.is_variable()) {
    Local& x = bound.emplace_back(assume(checker, pattern.head, type));
    x.is_irrelevant = is_irrelevant;
    return x.value;
  }
  if (is_irrelevant) reject::irrelevant_match(context, pattern.span);
  const Value datatype = unfold_type(context, type);
  if (datatype->kind != Kind::datatype) reject::not_a_datatype(context, pattern.span, type);
  const Constructor& constructor =
      find_constructor(context, pattern.shape, pattern.span, pattern.head.span, datatype);
  Values fields;
  const auto field = [&](const Binder& binder, const Value& field_type) {
    const Pattern& part = pattern.arguments[fields.size()];
    if (checker.options.flat_patterns && !part.is_variable()) reject::nested_pattern(context, part.span);
    return fields.emplace_back(check_pattern(context, part, binder.brackets, field_type, unifier, bound));
  };
  walk(fields_of(datatype, constructor), field, [&](const Value& left, const Value& right) {
    if (unifier.assume(left, right) != Unified::impossible) return;
    reject::impossible_branch(context, {bound.data(), bound.size()}, pattern, unifier.clash());
  });
  return make_constructor(pattern.shape == constructor.shape ? pattern.shape : constructor.shape, fields);
}

//  G |- p : A -| G'    G', a ~ p |- b
//  ----------------------------------    without a ~ p if a is known to be another constructor
//  G |- a : A |- p -> b
template <class Judge>
BranchStatus judge_branch(const Context<N>& context, const Branch<N>& branch, const Typed& scrutinee,
                          Judge judge) {
  Evaluator& evaluator = context->checker->evaluator;
  const Refinement::Extent learned(evaluator.refinement());
  LocalList bound;
  BranchStatus status = BranchStatus::possible;
  if (branch.pattern().is_variable()) {
    bound.push_back(define(*context->checker, branch.pattern().head, scrutinee.type, scrutinee.value));
  } else {
    Unifier unifier(evaluator);
    Value pattern;
    try {
      pattern = check_pattern(context, branch.pattern(), Brackets::none, scrutinee.type, unifier, bound);
    } catch (const Rejected&) {
      return BranchStatus::wrong;
    }
    Refinement::Extent from_scrutinee(evaluator.refinement());
    if (unifier.assume(scrutinee.value, pattern) == Unified::impossible) {
      status = BranchStatus::known_to_differ;
    } else {
      from_scrutinee.keep();
    }
  }
  branch.open([&](auto size, const auto& body) {
    warn_of_doubtful_variables(*context->checker, branch.pattern(), {bound.data(), bound.size()},
                               body.note());
    extended(context, size, bound.data(), [&](const auto& inner) { judge(inner, body); });
  });
  return status;
}

/// The condition of an `if` may be anything that checks against the `Bool` in scope.
Typed infer_scrutinee(const Context<N>& context, const Case<N>& term) {
  Checker& checker = *context->checker;
  if (term.notation.value == Notation::conditional && !can_infer(term.scrutinee)) {
    const Global* boolean = checker.module->globals.find(checker.symbols.intern("Bool"))->global;
    if (boolean->kind == Global::Kind::datatype && as_datatype(*boolean).shape.brackets.empty()) {
      const Value type = make<Compound>(Kind::datatype, &as_datatype(*boolean).shape);
      return {checked_value(context, term.scrutinee, type), type};
    }
  }
  Typed scrutinee = inferred_value(context, term.scrutinee);
  const Value datatype = unfold_type(context, scrutinee.type);
  if (datatype->kind != Kind::datatype)
    reject::not_a_datatype(context, term.scrutinee.note(), scrutinee.type);
  if (term.notation.value == Notation::conditional &&
      datatype_of(datatype).state == Datatype::State::declared &&
      datatype_of(datatype).find(known::true_) == nullptr) {
    reject::not_a_condition(context, term.scrutinee.note(), scrutinee.type);
  }
  return scrutinee;
}

}  // namespace

//  G |- a => A    G |- a : A |- pi -> bi <= B for each i    the pi cover A
//  -----------------------------------------------------------------------
//  G |- case a of p1 -> b1; ... <= B
void check_case(const Context<N>& context, const Case<N>& term, Span span, const Value& type) {
  const Typed scrutinee = infer_scrutinee(context, term);
  BranchStatuses statuses;
  for (const Branch<N>& branch : term.branches) {
    statuses.push_back(judge_branch(context, branch, scrutinee,
                                    [&](const auto& inner, const auto& body) { check(inner, body, type); }));
  }
  check_coverage(context, term, span, scrutinee, statuses);
}

//  G |- c => Bool    G |- a => A    G |- b <= A
//  --------------------------------------------    neither branch learns anything, which A could carry out
//  G |- if c then a else b => A
Value infer_conditional(const Context<N>& context, const Case<N>& term, Span span) {
  const Checker& checker = *context->checker;
  const Typed condition = infer_scrutinee(context, term);
  const auto without_learning = [&](const Branch<N>& branch, auto judge) {
    judge_branch(context, branch, condition, [](const auto&, const auto&) {});
    return branch.open([&](auto size, const auto& body) {
      return extended(context, size, nullptr, [&](const auto& inner) { return judge(inner, body); });
    });
  };
  const std::size_t faults = checker.faults;
  Value type = without_learning(term.branches[0], infer);
  without_learning(term.branches[1], [&](const auto& inner, const auto& body) { check(inner, body, type); });
  if (checker.faults == faults)
    check_coverage(context, term, span, condition, BranchStatuses(2, BranchStatus::known_to_differ));
  return type;
}

}  // namespace pi
