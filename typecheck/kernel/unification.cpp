#include "typecheck/kernel/unification.hpp"

#include "typecheck/kernel/conversion.hpp"
#include "typecheck/kernel/occurrence.hpp"
#include "typecheck/kernel/parts.hpp"
#include "typecheck/kernel/reduction.hpp"

namespace pi::kernel {
namespace {

/// Whether an equation can make the term reduce. A variable is solved instead.
bool is_rewritable(const Value& head) { return !is_canonical(head) && !head.is<Local>(); }

/// Looks a bounded way into `whole`, and unfolds nothing that waits for a variable of its own.
bool is_part(Engine& engine, const Value& stuck, const Value& whole) {
  constexpr std::size_t most_parts = 256;
  const rebound::Level first_inner = engine.next_level;
  Values parts{whole};
  for (std::size_t next = 0; next < std::min(parts.size(), most_parts); ++next) {
    Value part = parts[next];
    if (!mentions_variable_from(engine, part, first_inner)) {
      part = glance_at(engine, part);
      if (are_stuck_alike(engine, part, stuck)) return true;
    }
    for (Argument<Z>& inner : Opener(engine).parts_of(part)) parts.push_back(std::move(inner.term));
  }
  return false;
}

/// The left side of a kept equation, as it is without that equation, if it is no longer fit to be one.
std::optional<Value> outdated_side(Engine& engine, StuckEquation& equation) {
  const Temporarily left_out(equation.is_withdrawn, true);
  const Value without_memo = equation.from.match([](const auto& fields) { return Value(fields); });
  Value from = glance_at(engine, without_memo);
  const bool is_fit = are_one(from, without_memo) && blocker_of(engine, from) == equation.blocker &&
                      !is_part(engine, from, equation.to);
  return is_fit ? std::nullopt : std::optional(std::move(from));
}

}  // namespace

void Unifier::assume(const Value& a, const Value& b) {
  Epoch before = engine_.equations.epoch();
  unify_patiently(a, b);
  while (!stuck_.empty() && std::exchange(before, engine_.equations.epoch()) != engine_.equations.epoch()) {
    for (const auto& [left, right] : std::exchange(stuck_, {})) unify_patiently(left, right);
  }
}

void Unifier::unify_patiently(const Value& a, const Value& b) {
  if (is_impossible_) return;
  engine_.meter.within(16 * engine_.learning.patience, [&] {
    is_impossible_ = unify(a, b) == Outcome::impossible;
    engine_.learning.was_impatient |= engine_.meter.is_spent();
  });
  if (!seen_.empty()) seen_ = {};
}

//  x ~ a            gives  x := a, if a does not depend on x
//  F as ~ F bs      gives  as ~ bs, for a constructor or a type former F
//  F as ~ G bs      is impossible
//  anything else    is stuck: `n ~ Succ n` too, which `inf = Succ inf` satisfies
Unifier::Outcome Unifier::unify(const Value& a, const Value& b) {
  rebound::check_stack();
  // Before reducing, so that a solution keeps the form in which it was written.
  if (!engine_.meter.step() || are_one(a, b) || solve_either(a, b)) return Outcome::possible;
  if (!is_canonical(a) && are_identical(engine_, a, b)) return Outcome::possible;
  // A part that is costly teaches nothing, and does not keep the others from teaching.
  const Value left = glance_at(engine_, a);
  const Value right = glance_at(engine_, b);
  if (are_one(left, right)) return Outcome::possible;
  const bool has_reduced = !are_one(a, left) || !are_one(b, right);
  if (has_reduced && solve_either(left, right)) return Outcome::possible;
  if (is_canonical(left) && is_canonical(right)) {
    return left.form() == right.form() ? unify_parts(left, right)
                                       : unify_parts(spelt_out(left), spelt_out(right));
  }
  const auto is_reduced = [&](const Value& it) { return is_canonical(it) || engine_.equations.is_stuck(it); };
  if (!is_reduced(left) || !is_reduced(right))
    engine_.learning.was_impatient = true;
  else if (!first_bound_)
    stuck_.emplace_back(left, right);
  return Outcome::possible;
}

Unifier::Outcome Unifier::unify_parts(const Value& a, const Value& b) {
  if (!have_one_shape(a, b)) return Outcome::impossible;
  if (was_seen(a, b)) return Outcome::possible;
  const rebound::Level bound = first_bound_.value_or(engine_.next_level);
  Opener opener(engine_);
  const Parts left = opener.parts_of(a);
  const Parts right = opener.parts_of(b);
  for (std::size_t i = 0; i < left.size(); ++i) {
    const bool is_body = (a.is<Pi>() || a.is<Lambda>()) && i + 1 == left.size();
    const Temporarily under_binder(first_bound_, is_body ? bound : first_bound_);
    if (left[i].relevance == Relevance::irrelevant || unify(left[i].term, right[i].term) == Outcome::possible)
      continue;
    // Functions that differ may still agree on every argument that exists, so they prove no contradiction.
    return a.is<Lambda>() ? Outcome::possible : Outcome::impossible;
  }
  return Outcome::possible;
}

/// A pair that is met again teaches nothing new, and shared terms are met often.
bool Unifier::was_seen(const Value& a, const Value& b) {
  constexpr std::size_t few = 32;
  return ++pairs_ > few && !seen_.try_emplace({a.identity(), b.identity()}, a, b).second;
}

bool Unifier::is_solvable(const Value& term) const {
  const auto* variable = term.as<Local>();
  return variable != nullptr && engine_.equations.value_of(*variable) == nullptr &&
         (!first_bound_ || variable->level < *first_bound_);
}

/// Of two variables the later is solved.
bool Unifier::solve_either(const Value& a, const Value& b) {
  const bool solves_b = is_solvable(b) && (!is_solvable(a) || a.get<Local>().level < b.get<Local>().level);
  const Value& variable = solves_b ? b : a;
  const Value& solution = solves_b ? a : b;
  if (!is_solvable(variable)) return false;
  const rebound::Level first_inner = engine_.next_level;  // the search opens binders of its own
  const auto is_forbidden = [&](const Value& part) {
    const auto* it = part.as<Local>();
    return are_one(part, variable) ||
           (it != nullptr && first_bound_ && it->level >= *first_bound_ && it->level < first_inner);
  };
  const bool is_refused = engine_.spending(engine_.learning.patience, [&] {
    const bool depends = depends_on(engine_, solution, is_forbidden);
    engine_.learning.was_impatient |= engine_.meter.is_spent();
    return depends;
  });
  if (!is_refused) engine_.equations.solve(variable.get<Local>(), solution);
  return !is_refused;
}

void Unifier::keep_stuck() {
  if (!engine_.learning.keeps_stuck_equations) {
    engine_.learning.has_dropped_equation |= !stuck_.empty();
    return;
  }
  while (!is_impossible_ && engine_.meter.step() && (!stuck_.empty() || relearn_outdated())) {
    const auto equations = std::exchange(stuck_, {});
    if (equations.empty()) continue;
    keep(equations.front().first, equations.front().second);
    for (const auto& [left, right] : std::span(equations).subspan(1)) assume(left, right);
  }
}

/// In the direction that ends, if there is one.
void Unifier::keep(const Value& a, const Value& b) {
  for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
    if (is_rewritable(from) && !is_part(engine_, from, to))
      return engine_.equations.keep(from, to, blocker_of(engine_, from));
  }
}

/// Withdraws the first kept equation that what has been learned since has changed, and assumes it anew.
bool Unifier::relearn_outdated() {
  Equations& equations = engine_.equations;
  for (std::size_t i = 0; i < equations.stuck().size(); ++i) {
    if (equations.stuck()[i].is_withdrawn) continue;
    if (const std::optional<Value> from = outdated_side(engine_, equations.stuck()[i])) {
      equations.withdraw(i);
      equations.begin_epoch();
      assume(*from, Value(equations.stuck()[i].to));
      return true;
    }
  }
  return false;
}

}  // namespace pi::kernel
