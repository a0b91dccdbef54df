// The variables that a value mentions.
#pragma once

#include "typecheck/engine/evaluator.hpp"

namespace pi {

template <class Wanted> bool any_variable_within(Evaluator& evaluator, const Value& value, Wanted wanted) {
  constexpr std::size_t few = 32;  // below this many values, a set of those visited costs more than it saves
  Sequence<Value> pending;
  pending.reserve(few);
  pending.push_back(value);
  boost::unordered_flat_set<const Cell*> visited;
  for (std::size_t count = 0; !pending.empty(); ++count) {
    evaluator.budget().step_or_throw();
    const Value part = std::move(pending.back());
    pending.pop_back();
    if (part->kind == Kind::variable && wanted(part)) return true;
    if (count > few && !visited.insert(part.get()).second) continue;
    if (const Value* known = evaluator.solution_of(*part)) pending.push_back(*known);
    add_parts(*part, pending);
  }
  return false;
}

/// Whether `wanted` holds for a variable of the value, or of a solution that it leads to. Nothing is
/// evaluated.
template <class Wanted>
[[gnu::always_inline]] inline bool any_variable(Evaluator& evaluator, const Value& value, Wanted wanted) {
  if (value->kind == Kind::variable && evaluator.solution_of(*value) == nullptr) return wanted(value);
  return any_variable_within(evaluator, value, wanted);
}

/// A value equal to `value` that does not mention `variable`, if reducing gets rid of it; otherwise null.
/// A part that mentions it and is costly is not run.
Value reduced_without(Evaluator& evaluator, const Value& variable, const Value& value);

}  // namespace pi
