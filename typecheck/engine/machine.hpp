// Evaluation by need, to weak head normal form.
//
// The machine knows nothing of refinements, so whatever it stores in a shared thunk is true in every branch.
// Each function returns null if the budget refuses a step; the thunks that were under way are left unrun.
#pragma once

#include "typecheck/engine/budget.hpp"
#include "typecheck/engine/value.hpp"

namespace pi {

Value evaluate(Budget& budget, Closure closure);

/// Runs a suspended value and records the result in it.
Cell* run_thunk(Budget& budget, Cell& thunk);

/// The result lives as long as `value`.
[[gnu::always_inline]] inline Cell* whnf(Budget& budget, const Value& value) {
  if (!value->is_suspended()) return value.get();
  if (value->kind == Kind::evaluated) return value->as<Evaluated>().result.get();
  return run_thunk(budget, *value);
}

/// `function` is not suspended.
Value apply(Budget& budget, const Value& function, Value argument, Brackets brackets);

/// The same for a value of the kind `function`, whose body is left suspended.
Value apply_later(const Value& function, Value argument);

/// The variable that the next argument of a function is for.
Binder next_parameter(const Function& function);

}  // namespace pi
