#include "typecheck/engine/evaluator.hpp"

#include "typecheck/engine/matching.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {

void Evaluator::Watch::note(rebound::Level variable) {
  for (Watch* watch = this; watch != nullptr; watch = watch->outer_)
    watch->was_asked_ = watch->was_asked_ || watch->variables_.contains(variable);
}

void Evaluator::forget_resumptions() {
  if (!resumptions_.empty()) resumptions_ = {};
  resumptions_version_ = refinement_.version();
}

bool Evaluator::may_resume(const Cell& blocker) {
  switch (blocker.kind) {
    case Kind::variable: return solution_of(blocker) != nullptr;
    case Kind::stuck: return true;  // only matching again can tell
    case Kind::postulate: {
      const Definition::State state = blocker.as<Postulate>().definition->state;
      met_earlier_error_ |= state == Definition::State::failed;
      return state == Definition::State::defined;
    }
    case Kind::hole: met_earlier_error_ |= dialect_ == Dialect::rebound; return false;
    case Kind::unknown: met_earlier_error_ = true; return false;
    default: return false;
  }
}

Value Evaluator::resume(Value neutral) {
  if (!may_resume(*blocker_of(neutral.get()))) return neutral;
  if (rebound::stack_is_low()) budget_.stop(Stop::stack);
  const bool is_worth_sharing = neutral->kind == Kind::stuck;
  if (is_worth_sharing) {
    if (resumptions_version_ != refinement_.version()) forget_resumptions();
    if (const auto found = resumptions_.find(neutral.get()); found != resumptions_.end()) {
      may_resume(*blocker_of(found->second.result.get()));
      return found->second.result;
    }
  }
  Progress progress{neutral, false};
  do {
    if (!budget_.step()) return {};
    progress = advance(progress.value);
  } while (progress.value && !progress.is_final && may_resume(*blocker_of(progress.value.get())));
  if (is_worth_sharing && progress.value)
    resumptions_.emplace(neutral.get(), Resumption{neutral, progress.value});
  return std::move(progress.value);
}

Evaluator::Progress Evaluator::advance(const Value& neutral) {
  if (neutral->kind == Kind::stuck) {
    if (const auto found = resumptions_.find(neutral.get());
        found != resumptions_.end() && resumptions_version_ == refinement_.version()) {
      return {found->second.result, true};
    }
    Value subject = try_force(neutral->as<Stuck>().subject);
    return subject ? eliminate(neutral, std::move(subject)) : Progress{{}, true};
  }
  const Value& known =
      neutral->kind == Kind::variable ? *solution_of(*neutral) : neutral->as<Postulate>().definition->value;
  Cell* result = whnf(machine_, known);
  return {result == nullptr ? Value() : Value::share(result), false};
}

Evaluator::Progress Evaluator::eliminate(const Value& original, Value subject) {
  const Stuck& stuck = original->as<Stuck>();
  if (!stuck.term)
    return {apply(machine_, subject, stuck.argument, stuck.brackets), subject->kind != Kind::function};
  const Closure& term = *stuck.term;
  if (term.form() == form<Case>) {
    Selection selection = select_branch(term, subject, [&](const Value& part) { return try_force(part); });
    if (selection.body) return {evaluate(machine_, std::move(*selection.body)), false};
    if (selection.outcome == Match::given_up) return {{}, true};
  } else if (term.form() == form<Subst> && subject->kind == Kind::refl) {
    return {evaluate(machine_, body_of_subst(term)), false};
  }
  return {subject == stuck.subject ? original : make_stuck(std::move(subject), term), true};
}

}  // namespace pi
