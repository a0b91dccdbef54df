#include "typecheck/engine/evaluator.hpp"

#include <bit>

#include "typecheck/engine/flexible.hpp"
#include "typecheck/engine/function.hpp"
#include "typecheck/engine/kept.hpp"
#include "typecheck/engine/matching.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {

Evaluator::Evaluator(Budget& budget, Dialect dialect)
    : budget_(budget), machine_(budget), dialect_(dialect) {}
Evaluator::~Evaluator() = default;

KeptEquations& Evaluator::kept() {
  if (!kept_) kept_ = std::make_unique<KeptEquations>(*this);
  return *kept_;
}

bool Evaluator::any_kept() { return !kept_->all().empty(); }

Knowledge Evaluator::knowledge() {
  if (refinement_.empty()) return nullptr;
  if (!knowledge_ || knowledge_version_ != refinement_.version()) {
    const std::span equations = refinement_.equations();
    knowledge_ =
        std::make_shared<const std::vector<Refinement::Equation>>(equations.begin(), equations.end());
    knowledge_version_ = refinement_.version();
  }
  return knowledge_;
}

Evaluator::Elsewhere::Elsewhere(Evaluator& evaluator, const Knowledge& knowledge) : evaluator_(evaluator) {
  if (!knowledge && evaluator.refinement_.empty()) return;
  Refinement other;
  for (const auto& [variable, solution] :
       knowledge ? std::span(*knowledge) : std::span<const Refinement::Equation>())
    other.learn(variable, solution);
  outer_ = std::exchange(evaluator.refinement_, std::move(other));
  evaluator.forget_refinement();
}

Evaluator::Elsewhere::~Elsewhere() {
  if (!outer_) return;
  evaluator_.refinement_ = std::move(*outer_);
  evaluator_.forget_refinement();
}

/// The versions of two refinements say nothing about each other.
void Evaluator::forget_refinement() {
  forget_resumptions();
  knowledge_ = nullptr;
  if (kept_) kept_->forget_version();
}

void Evaluator::Watch::note(rebound::Level variable) {
  for (Watch* watch = this; watch != nullptr; watch = watch->outer_)
    watch->was_asked_ = watch->was_asked_ || watch->variables_.contains(variable);
}

void Evaluator::forget_resumptions() {
  forget_short_resumptions();
  if (!long_resumptions_.empty()) long_resumptions_ = {};
}

/// A small table is kept for the next branch. A large one would have to be wiped for each.
void Evaluator::forget_short_resumptions() {
  constexpr std::size_t few_buckets = 32;
  resumptions_version_ = refinement_.version();
  if (resumptions_.empty()) return;
  if (resumptions_.bucket_count() <= few_buckets) return resumptions_.clear();
  decltype(resumptions_)().swap(resumptions_);
}

/// Null if it has not been resumed under the refinement as it is.
const Value* Evaluator::short_resumption(const Value& stuck) {
  if (resumptions_version_ != refinement_.version()) forget_short_resumptions();
  const auto found = resumptions_.empty() ? resumptions_.end() : resumptions_.find(stuck.get());
  if (found == resumptions_.end()) return nullptr;
  may_resume(*blocker_of(found->second.result.get()));
  use_equations(refinement_.equations().size());
  return &found->second.result;
}

Value Evaluator::force_slowly(Value value) {
  if (!force_in_place(value)) throw Stopped();
  return value;
}

Value Evaluator::force_unshared(Value value) {
  if (value.is_unique() && (value->kind == Kind::thunk || value->kind == Kind::call))
    value = evaluate_unshared(machine_, std::move(value));
  if (!value) throw Stopped();
  return force_slowly(std::move(value));
}

Value Evaluator::suspend_call(const Value& function, const Values& arguments) {
  return suspend_body(machine_, function->as<Function>(), [&](std::size_t i) { return arguments[i]; });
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
    case Kind::meta: return blocker.as<Awaited>().variable->solution.has_value();
    case Kind::hole: met_earlier_error_ |= dialect_ == Dialect::rebound; return false;
    case Kind::unknown: met_earlier_error_ = true; return false;
    default: return false;
  }
}

Value Evaluator::resume(Value neutral) {
  if (has_kept_equations()) [[unlikely]]
    return resume_and_rewrite(neutral);
  if (!may_resume(*blocker_of(neutral.get()))) return neutral;
  if (rebound::stack_is_low()) budget_.stop(Stop::stack);
  if (neutral->kind != Kind::stuck || bare_meta(*neutral) != nullptr) return resume_to_end(neutral);
  if (const Value* earlier = earlier_resumption(neutral)) return *earlier;
  const Value* outer_use = std::exchange(latest_used_, nullptr);
  const std::uint64_t first_step = budget_.steps();
  Value result = resume_to_end(neutral);
  if (result) remember_resumption(neutral, result, budget_.steps() - first_step);
  latest_used_ = std::max(latest_used_, outer_use, std::less<>());
  return result;
}

Value Evaluator::resume_to_end(const Value& neutral) {
  constexpr std::uint64_t rounds_before_substituting = 16;
  Progress progress{neutral, false};
  std::uint64_t round = 0;
  do {
    if (!budget_.step()) return {};
    ++round;
    if (round >= rounds_before_substituting && std::has_single_bit(round))
      progress.value = with_solutions(progress.value);
    progress = advance(progress.value);
  } while (progress.value && !progress.is_final && may_resume(*blocker_of(progress.value.get())));
  return std::move(progress.value);
}

/// A loop that keeps asking for a variable goes on with its solution, and so stays in the machine.
Value Evaluator::with_solutions(const Value& stuck) const {
  if (stuck->kind != Kind::stuck) return stuck;
  const std::optional<Closure>& text = stuck->as<Stuck>().term;
  if (!text || text->form() != form<Case>) return stuck;
  const auto solved = [&](const Value& held) {
    const Value* solution = held ? solution_of(*settled(held)) : nullptr;
    return solution == nullptr ? held : *solution;
  };
  return make_stuck(stuck->as<Stuck>().subject,
                    text->open([&](const auto& env, auto term) { return Closure(env.map(solved), term); }));
}

void Evaluator::use_equations(std::size_t count) {
  if (count > 0)
    latest_used_ = std::max(latest_used_, &refinement_.equations()[count - 1].solution, std::less<>());
}

const Value* Evaluator::earlier_resumption(const Value& stuck) {
  if (const Value* recent = short_resumption(stuck)) return recent;
  const std::span equations = refinement_.equations();
  const auto found =
      long_resumptions_.empty() ? long_resumptions_.end() : long_resumptions_.find(stuck.get());
  if (found == long_resumptions_.end()) return nullptr;
  const auto& used = found->second.known;
  if (!std::ranges::equal(used, equations.first(std::min(used.size(), equations.size())))) return nullptr;
  use_equations(used.size());
  return &found->second.result;
}

void Evaluator::remember_resumption(const Value& stuck, const Value& result, std::uint64_t steps) {
  constexpr std::uint64_t fewest_long_steps = 4096;
  resumptions_.emplace(stuck.get(), Resumption{stuck, result});
  const std::span equations = refinement_.equations();
  if (result->is_neutral() || steps < fewest_long_steps + equations.size()) return;
  const auto is_used = [&](const Refinement::Equation& it) {
    return !std::less<>()(latest_used_, &it.solution);
  };
  long_resumptions_.insert_or_assign(
      stuck.get(),
      LongResumption{{stuck, result}, {equations.begin(), std::ranges::partition_point(equations, is_used)}});
}

/// Any part of a stuck value may be the side of an equation, so it is looked at from the inside out.
Value Evaluator::resume_and_rewrite(const Value& neutral) {
  if (rebound::stack_is_low()) budget_.stop(Stop::stack);
  if (resumptions_version_ != refinement_.version()) forget_resumptions();  // the long ones too
  if (const Value* recent = short_resumption(neutral)) return *recent;
  const KeptEquations::Completeness completeness(*kept_);
  Value value = neutral;
  while (value && value->is_neutral()) {
    if (!budget_.step()) return {};
    if (may_resume(*blocker_of(value.get())) || value->kind == Kind::stuck) {
      Progress progress = advance(value);
      value = std::move(progress.value);
      if (!value || !progress.is_final || !value->is_neutral()) continue;
    }
    const Value rewritten = value->kind == Kind::variable ? value : kept_->rewrite(value);
    if (rewritten == value) break;
    Cell* result = rewritten ? whnf(machine_, rewritten) : nullptr;
    value = result == nullptr ? Value() : Value::share(result);
  }
  if (value && neutral->kind == Kind::stuck && completeness.holds())
    resumptions_.emplace(neutral.get(), Resumption{neutral, value});
  return value;
}

Evaluator::Progress Evaluator::advance(const Value& neutral) {
  if (const MetaState* variable = bare_meta(*neutral)) {
    if (!variable->solution) return {neutral, true};
    const Value solution = through_solutions(neutral);
    Cell* result = whnf(machine_, solution);
    return {result == nullptr ? Value() : Value::share(result), false};
  }
  if (neutral->kind == Kind::stuck) {
    if (const auto found = resumptions_.find(neutral.get());
        found != resumptions_.end() && resumptions_version_ == refinement_.version()) {
      use_equations(refinement_.equations().size());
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
  if (!stuck.term && subject == stuck.subject) return {original, true};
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
