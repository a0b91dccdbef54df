// The rules for patterns and case.
#include "typecheck/engine/occurs.hpp"
#include "typecheck/report/errors.hpp"
#include "typecheck/report/pattern_warnings.hpp"
#include "typecheck/rules/coverage.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/patterns.hpp"
#include "typecheck/savepoint.hpp"

namespace pi {
namespace {

/// The lecture notes leave the brackets off a variable for an irrelevant field. It is irrelevant all the
/// same.
PI_RULE void report_brackets(const Context<N>& context, const Pattern& pattern, Brackets declared) {
  if (declared == Brackets::none) reject::bracket_mismatch(context, pattern.span, declared);
  if (!pattern.is_variable()) return;
  context->checker->report(
      {.code = Code::bracket_mismatch,
       .severity = Severity::warning,
       .location = context->checker->locate(pattern.span),
       .message = "this field is irrelevant, so its variable should be in square brackets"});
}

/// Checks a written pattern for `assume_pattern`, and collects its variables.
template <class N> struct PatternCheck {
  const Context<N>& context;
  Unifier& unifier;
  LocalList bound;

  Matched constructor(const Pattern& pattern, const Binder* field, const Value& type) const {
    const Checker& checker = *context->checker;
    const Brackets declared = field == nullptr ? Brackets::none : field->brackets;
    if (checker.options.flat_patterns && field != nullptr && !pattern.is_variable())
      reject::nested_pattern(context, pattern.span);
    if (!checker.evaluator.brackets_agree(pattern.head.brackets, declared))
      report_brackets(context, pattern, declared);
    if (pattern.is_variable()) return {};
    if (checker.evaluator.is_irrelevant(declared)) reject::irrelevant_match(context, pattern.span);
    Value datatype = unfold_type(context, type);
    if (datatype->kind != Kind::datatype) reject::not_a_datatype(context, pattern.span, type);
    return {&find_constructor(context, pattern.shape, pattern.span, pattern.head.span, datatype),
            std::move(datatype)};
  }

  Value variable(const Pattern& pattern, const Binder* field, const Value& type) {
    Local& x = bound.emplace_back(assume(*context->checker, pattern.head, type));
    x.is_irrelevant = field != nullptr && context->checker->evaluator.is_irrelevant(field->brackets);
    return x.value;
  }

  void impossible(const Pattern& pattern) const {
    reject::impossible_branch(context, {bound.data(), bound.size()}, pattern, unifier.clash());
  }
};

/// Judges a body without what the equations that were spared would teach. If it fails, having asked about a
/// variable that they could solve, they are worth their cost after all: they are run, and the answer is no.
template <class Judge> bool holds_without(Checker& checker, const std::vector<Value>& spared, Judge judge) {
  boost::unordered_flat_set<rebound::Level> variables;
  const auto add = [&](const Value& x) { return variables.insert(x->as<Variable>().level), false; };
  for (const Value& side : spared) any_variable(checker.evaluator, side, add);
  const Savepoint start(checker);
  const Evaluator::Watch watch(checker.evaluator, std::move(variables));
  judge();
  if (!start.has_fault() || !watch.was_asked()) return true;
  for (const Value& side : spared) checker.evaluator.force(side);  // at a limit, the errors stand beside it
  return false;
}

//  G |- p : A -| G'    G', a ~ p |- b
//  ----------------------------------    without a ~ p if a is known to be another constructor
//  G |- a : A |- p -> b
template <class Judge>
std::optional<BranchStatus> try_branch(const Context<N>& context, const Branch<N>& branch,
                                       const Typed& scrutinee, Effort effort, Judge judge) {
  Checker& checker = *context->checker;
  const Refinement::Extent learned(checker.evaluator.refinement());
  Unifier unifier(checker.evaluator);
  PatternCheck<N> written{context, unifier};
  BranchStatus status = BranchStatus::possible;
  if (branch.pattern().is_variable()) {
    written.bound.push_back(define(checker, branch.pattern().head, scrutinee.type, scrutinee.value));
  } else {
    try {
      const Value pattern = assume_pattern(unifier, branch.pattern(), nullptr, scrutinee.type, written);
      if (!assume_match(checker.evaluator, unifier, scrutinee.value, pattern, effort))
        status = BranchStatus::known_to_differ;
    } catch (const Rejected&) {
      return BranchStatus::wrong;
    }
  }
  const auto judge_body = [&] {
    branch.open([&](auto size, const auto& body) {
      warn_of_doubtful_variables(checker, branch.pattern(), {written.bound.data(), size.count()},
                                 body.note());
      extended(context, size, written.bound.data(), [&](const auto& inner) { judge(inner, body); });
    });
  };
  if (unifier.spared().empty()) return judge_body(), status;
  return holds_without(checker, unifier.spared(), judge_body) ? std::optional(status) : std::nullopt;
}

/// A costly scrutinee is run only for a branch that needs to know it.
template <class Judge>
BranchStatus judge_branch(const Context<N>& context, const Branch<N>& branch, const Typed& scrutinee,
                          Judge judge) {
  const Attempt attempt(*context->checker);
  for (Effort effort = Effort::sparing;; effort = Effort::full) {
    if (const auto status = try_branch(context, branch, scrutinee, effort, judge)) return *status;
    attempt.undo();
  }
}

/// The condition of an `if` may be anything that checks against the `Bool` in scope.
Typed infer_scrutinee(const Context<N>& context, const Case<N>& term) {
  Checker& checker = *context->checker;
  if (term.notation.value == Notation::conditional &&
      (term.scrutinee.is<Case>() || !can_infer(term.scrutinee))) {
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
