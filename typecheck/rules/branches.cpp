#include "typecheck/rules/branches.hpp"

#include "typecheck/engine/occurs.hpp"
#include "typecheck/inference/insertion.hpp"
#include "typecheck/inference/preparing.hpp"
#include "typecheck/report/errors.hpp"
#include "typecheck/report/unlearned.hpp"
#include "typecheck/rules/patterns.hpp"
#include "typecheck/slips/pattern_warnings.hpp"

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

PI_RULE void warn_impossible(const Context<N>& context, const Pattern& pattern) {
  context->checker->report({.code = Code::impossible_branch,
                            .severity = Severity::warning,
                            .location = context->checker->locate(pattern.span),
                            .message = "this branch is impossible, so it is not checked",
                            .hints = {"it can be removed"}});
}

/// Checks a written pattern for `assume_pattern`, and collects its variables. One that may be changed gets
/// the fields that it leaves out.
template <class N> struct PatternCheck {
  const Context<N>& context;
  Unifier& unifier;
  LocalList bound;
  bool is_impossible = false;

  PatternCheck(const Context<N>& outer, Unifier& equations) : context(outer), unifier(equations) {}

  template <class Written>
  [[gnu::always_inline]] Matched constructor(Written& pattern, const Binder* field, const Value& type) const {
    const Checker& checker = *context->checker;
    const Brackets declared = field == nullptr ? Brackets::none : field->brackets;
    if (checker.options.flat_patterns && field != nullptr && !pattern.is_variable())
      reject::nested_pattern(context, pattern.span);
    if (!checker.evaluator.brackets_agree(pattern.head.brackets, declared))
      report_brackets(context, pattern, declared);
    if (pattern.is_variable() || is_impossible) return {};
    if (checker.evaluator.is_irrelevant(declared)) reject::irrelevant_match(context, pattern.span);
    Value datatype = unfold_type(context, type);
    if (datatype->kind != Kind::datatype) reject::not_a_datatype(context, pattern.span, type);
    if constexpr (!std::is_const_v<Written>) {
      if (const Constructor* named = declared_constructor(datatype_of(datatype), pattern.shape.name))
        add_omitted_fields(context, pattern, field_names(datatype_of(datatype), *named));
    }
    return {&find_constructor(context, pattern.shape, pattern.span, pattern.head.span, datatype),
            std::move(datatype)};
  }

  Value variable(const Pattern& pattern, const Binder* field, const Value& type) {
    Local& x = bound.emplace_back(assume(*context->checker, pattern.head, type));
    x.is_irrelevant = field != nullptr && context->checker->evaluator.is_irrelevant(field->brackets);
    return x.value;
  }

  void impossible(const Pattern& pattern) {
    if (!context->checker->module->infers)
      reject::impossible_branch(context, {bound.data(), bound.size()}, pattern, unifier.clash());
    is_impossible = true;
  }
};

/// Judges a body without what the equations that were spared would teach. If it fails, having asked about a
/// variable that they could solve, they are worth their cost after all: they are run, and the answer is no.
template <class Judge> bool holds_without(Checker& checker, const std::vector<Value>& spared, Judge judge) {
  boost::unordered_flat_set<rebound::Level> variables;
  const auto add = [&](const Value& x) { return variables.insert(x->as<Variable>().level), false; };
  for (const Value& side : spared) any_variable(checker.evaluator, side, add);
  const Savepoint start(checker);
  std::optional<Inference::Tentative> inferring;
  if (checker.inference != nullptr) inferring.emplace(*checker.inference);
  const Evaluator::Watch watch(checker.evaluator, std::move(variables));
  judge();
  const bool is_undecided = inferring && inferring->has_postponed();
  const bool may_yet_ask = inferring && inferring->is_held_up();
  if ((!start.has_fault() && !is_undecided) || (!watch.was_asked() && !may_yet_ask)) return true;
  for (const Value& side : spared) checker.evaluator.force(side);  // at a limit, the errors stand beside it
  if (inferring) inferring->take_back();
  return false;
}

/// One attempt at a branch, during which what it teaches is known.
template <class N> class BranchCheck {
 public:
  BranchCheck(const Context<N>& context, const Branch<N>& branch, const Typed& scrutinee)
      : context_(context), checker_(*context->checker), branch_(&branch), scrutinee_(scrutinee) {}

  //  G |- p : A -| G'    G', a ~ p |- b <= B
  //  ---------------------------------------    without a ~ p if a is known to be another constructor
  //  G |- a : A |- p -> b <= B
  BranchResult assume(Effort effort) try {
    if (branch_->pattern().is_variable()) {
      pattern_.bound.push_back(define(checker_, branch_->pattern().head, scrutinee_.type, scrutinee_.value));
      return {BranchStatus::possible};
    }
    const bool inserts = checker_.inference != nullptr && checker_.inference->inserts();
    const Value value =
        inserts ? assume_completed()
                : assume_pattern(unifier_, branch_->pattern(), nullptr, scrutinee_.type, pattern_);
    const Matching match = pattern_.is_impossible
                               ? Matching::impossible
                               : assume_match(checker_, unifier_, scrutinee_.value, value, effort);
    return {match == Matching::known_to_differ ? BranchStatus::known_to_differ : BranchStatus::possible,
            match == Matching::impossible};
  } catch (const Rejected&) {
    return {BranchStatus::wrong};
  }

  /// With the fields that `assume` has added.
  const Pattern& pattern() const { return branch_->pattern(); }

  /// False if it has to be tried again, with full effort.
  bool check_body(Span scrutinee, const Value& type, std::optional<Branch<N>>& elaborated) {
    const UnlearnedScope unlearned(checker_, unifier_, scrutinee, Unlearned::From::scrutinee);
    const auto judge = [&] {
      elaborated = under(context_, *branch_, pattern_.bound.data(), [&](const auto& inner, const auto& body) {
        warn_of_doubtful_variables(checker_, branch_->pattern(),
                                   {pattern_.bound.data(), pattern_.bound.size()}, body.note());
        return check(inner, body, type);
      });
      if (!elaborated && completed_) elaborated = *branch_;
    };
    if (unifier_.spared().empty()) return judge(), true;
    return holds_without(checker_, unifier_.spared(), judge);
  }

 private:
  Value assume_completed() {
    // Values point to the shapes in a pattern, and borrow the parts of a body.
    Pattern& whole = checker_.module->elaborated_patterns.emplace_front(branch_->pattern());
    Value value = assume_pattern(unifier_, whole, nullptr, scrutinee_.type, pattern_);
    recount(whole);
    completed_ = kept(context_, Term<N>(Case<N>{Gap<N>{}, {with_wider_pattern(*branch_, whole)}, {}, {}}));
    branch_ = &completed_->template get<Case>().branches.front();
    return value;
  }

  const Context<N>& context_;
  Checker& checker_;
  const Branch<N>* branch_;
  const Typed& scrutinee_;
  const Refinement::Extent learned_{checker_.evaluator.refinement()};
  Unifier unifier_{checker_.evaluator};
  PatternCheck<N> pattern_{context_, unifier_};
  Elaborated<N> completed_;
};

}  // namespace

/// A costly scrutinee is run only for a branch that needs to know it.
BranchResult check_branch(const Context<N>& context, const Case<N>& whole, const Branch<N>& branch,
                          const Typed& scrutinee, const Value& type, std::optional<Branch<N>>& elaborated) {
  for (Effort effort = Effort::sparing;; effort = Effort::full) {
    // An attempt that may be undone wakes no earlier problem, so those that are ready go first.
    if (Inference* inference = context->checker->inference) inference->wake();
    const Attempt attempt(*context->checker);
    BranchCheck<N> check(context, branch, scrutinee);
    const BranchResult result = check.assume(effort);
    if (result.is_impossible) warn_impossible(context, branch.pattern());
    if (result.is_impossible || result.status == BranchStatus::wrong ||
        check.check_body(whole.scrutinee.note(), type, elaborated))
      return result;
    attempt.undo();
  }
}

Pattern checked_pattern(const Context<N>& context, const Branch<N>& branch, const Typed& scrutinee) {
  BranchCheck<N> check(context, branch, scrutinee);
  check.assume(Effort::sparing);
  return check.pattern();
}

}  // namespace pi
