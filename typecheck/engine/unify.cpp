#include "typecheck/engine/unify.hpp"

#include <rebound/stack.hpp>

#include "typecheck/engine/congruence.hpp"
#include "typecheck/engine/function.hpp"
#include "typecheck/engine/kept.hpp"
#include "typecheck/engine/occurs.hpp"
#include "typecheck/engine/suspend.hpp"
#include "typecheck/engine/unfolder.hpp"

namespace pi {
namespace {

/// Below this many pairs, a set of those already visited costs more than it saves.
constexpr std::size_t few = 32;

rebound::Level level_of(const Value& variable) { return variable->as<Variable>().level; }

/// For an equation that is neither solved nor kept. The types of the parts after it may depend on it.
Unified passed_over(Evaluator& evaluator) {
  evaluator.note_equation_across_types();
  return Unified::stuck;
}

}  // namespace

Unified Unifier::assume(const Value& a, const Value& b, Effort effort) {
  effort_ = effort;
  std::uint64_t version = evaluator_.refinement().version();
  const Unified result = unify(a, b);
  if (result == Unified::impossible) return result;
  while (!postponed_.empty() && version != evaluator_.refinement().version()) {
    version = evaluator_.refinement().version();
    for (const auto& [left, right] : std::exchange(postponed_, {})) {
      if (unify(left, right) == Unified::impossible) return Unified::impossible;
    }
  }
  return postponed_.empty() ? Unified::solved : Unified::stuck;
}

Unified Unifier::keep_stuck() {
  if (postponed_.empty() && !evaluator_.has_kept_equations()) return Unified::solved;
  KeptEquations& kept = evaluator_.kept();
  for (;;) {
    evaluator_.budget().step_or_throw();
    std::vector<ValuePair> again(postponed_.begin(), postponed_.end());
    postponed_.clear();
    if (again.empty()) {
      if (again = kept.take_outdated(); again.empty()) return Unified::solved;
    } else {
      kept.keep(again.front().first, again.front().second);
      again.erase(again.begin());
    }
    for (const auto& [left, right] : again) {
      if (assume(left, right, effort_) == Unified::impossible) return Unified::impossible;
    }
  }
}

Unified Unifier::unify(Value a, Value b) {
  rebound::check_stack();
  Unified result = Unified::solved;
  for (;;) {
    evaluator_.budget().step_or_throw();
    // Before forcing, so that a solution keeps the form in which it was written.
    if (settled(a) == settled(b) || solve_either(settled(a), settled(b)) || have_same_text(a, b))
      return result;
    if (effort_ == Effort::sparing && (is_costly(evaluator_, a) || is_costly(evaluator_, b))) {
      spared_.insert(spared_.end(), {a, b});
      return passed_over(evaluator_);
    }
    a = evaluator_.force(a);
    b = evaluator_.force(b);
    if (a == b || solve_either(a, b) || solve_after_reducing(a, b)) return result;
    if (a->is_neutral() || b->is_neutral()) {
      // Also `n = Succ n`, which is not impossible: a recursive definition satisfies it.
      if (!first_bound_) postponed_.emplace_back(std::move(a), std::move(b));
      return first_bound_ ? passed_over(evaluator_) : Unified::stuck;
    }
    if (was_seen(a, b)) return result;
    if (a->kind == Kind::equality) evaluator_.note_equation_across_types();
    std::pair<Value, Value> last;
    result = std::max(result, unify_parts(a, b, last));
    if (result == Unified::impossible || !last.first) return result;
    std::tie(a, b) = std::move(last);
  }
}

/// For canonical values. The last pair of parts is left to the caller, so that long lists take no stack.
Unified Unifier::unify_parts(const Value& a, const Value& b, std::pair<Value, Value>& last) {
  Unified result = Unified::solved;
  const auto add = [&](Value left, Value right) {
    if (last.first && result != Unified::impossible)
      result = std::max(result, unify(last.first, last.second));
    last = {std::move(left), std::move(right)};
  };
  if (a->kind == Kind::numeral && b->kind == Kind::numeral) {
    return a->as<Number>().value == b->as<Number>().value ? Unified::solved : clash(a, b);
  }
  if (Constructed::covers(*a) && Constructed::covers(*b)) {
    const Constructed left(*a);
    const Constructed right(*b);
    if (left.name() != right.name() || left.size() != right.size()) return clash(a, b);
    for (std::size_t i = 0; i < left.size(); ++i) {
      const bool is_skipped =
          evaluator_.is_irrelevant(left.brackets(i)) || evaluator_.is_irrelevant(right.brackets(i));
      if (!is_skipped) add(left[i], right[i]);
    }
    return result;
  }
  if (a->kind != b->kind) return clash(a, b);
  if (a->kind == Kind::pi || a->kind == Kind::function) return unify_under_binder(a, b);
  if (a->kind == Kind::datatype && &datatype_of(a) != &datatype_of(b)) return clash(a, b);
  if (a->kind == Kind::datatype && datatype_of(a).identify) return Unified::solved;  // as `Type = Type` is
  if (a->count != b->count) return Unified::stuck;
  for (std::size_t i = 0; i < a->count; ++i)
    add(a->as<Compound>().fields()[i], b->as<Compound>().fields()[i]);
  return result;
}

Unified Unifier::unify_under_binder(const Value& a, const Value& b) {
  const bool is_pi = a->kind == Kind::pi;
  const Unified domains = is_pi ? unify(FunctionType(a).domain(), FunctionType(b).domain()) : Unified::solved;
  if (domains == Unified::impossible) return domains;
  const Value x = evaluator_.fresh_variable({});
  const auto outer = std::exchange(first_bound_, first_bound_.value_or(level_of(x)));
  const Unified bodies = is_pi ? unify(FunctionType(a).codomain(x), FunctionType(b).codomain(x))
                               : unify(apply_later(a, x), apply_later(b, x));
  first_bound_ = outer;
  // Functions that differ may still agree on every argument that exists, so they prove no contradiction.
  return std::max(domains, !is_pi && bodies == Unified::impossible ? passed_over(evaluator_) : bodies);
}

Unified Unifier::clash(const Value& a, const Value& b) {
  clash_ = {a, b};
  return Unified::impossible;
}

[[gnu::always_inline]] inline bool Unifier::is_solvable(const Value& value) const {
  return value->kind == Kind::variable && evaluator_.solution_of(*value) == nullptr &&
         (!first_bound_ || level_of(value) < *first_bound_);
}

/// Of two variables the later is solved, so that goals speak of the earlier.
bool Unifier::solve_either(const Value& a, const Value& b) {
  const bool prefer_b = is_solvable(b) && (!is_solvable(a) || level_of(a) < level_of(b));
  const Value& variable = prefer_b ? b : a;
  const Value& solution = prefer_b ? a : b;
  if (!is_solvable(variable) || forbids(variable, solution)) return false;
  evaluator_.refinement().learn(level_of(variable), solution);
  return true;
}

/// The occurs check, and the check that no bound variable escapes. Nothing is evaluated.
bool Unifier::forbids(const Value& variable, const Value& solution) const {
  const auto is_forbidden = [&](const Value& part) {
    return part == variable || (first_bound_ && level_of(part) >= *first_bound_);
  };
  const auto has_forbidden = [&](const Value& part) { return any_variable(evaluator_, part, is_forbidden); };
  // Most solutions are patterns, whose fields are variables.
  return solution->kind == Kind::constructor
             ? std::ranges::any_of(solution->as<Compound>().fields(), has_forbidden)
             : has_forbidden(solution);
}

/// For evaluated values: `n = Succ (const 0 n)` does solve `n`.
bool Unifier::solve_after_reducing(const Value& a, const Value& b) {
  if (!is_solvable(a) && !is_solvable(b)) return false;
  const Value& variable = is_solvable(a) ? a : b;
  const Value solution = reduced_without(evaluator_, variable, is_solvable(a) ? b : a);
  return solution && solve_either(variable, solution);
}

/// A pair that is met again teaches nothing new, and shared or cyclic values are met often.
bool Unifier::was_seen(const Value& a, const Value& b) {
  if (++pairs_ <= few || a.is_unique() || b.is_unique()) return false;
  if (!seen_) seen_.emplace();
  return !seen_->try_emplace({a.get(), b.get()}, a, b).second;
}

}  // namespace pi
