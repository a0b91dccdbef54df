// Evaluation by need, to weak head normal form.
//
// The machine knows nothing of refinements, so whatever it stores in a shared thunk is true in every branch.
// Each function returns null if the budget refuses a step; the thunks that were under way are left unrun.
#pragma once

#include <array>

#include "typecheck/engine/budget.hpp"
#include "typecheck/engine/value.hpp"

namespace pi {

struct Machine;

/// Where a call from compiled code leads.
struct Entrance {
  /// Takes the inputs that have been handed over. Gives an owned value, or null, or a thunk that nothing else
  /// holds: the walker goes on with that, so that a loop through both takes no stack.
  Cell* (*enter)(Entrance* self);
  Machine* machine;
};

struct Machine {
  static constexpr std::size_t most_inputs = 64;

  explicit Machine(Budget& steps) : budget(steps) {}
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  /// The last `count` inputs of the call that compiled code is making.
  Cell** handed_over(std::size_t count) { return handover.data() + (most_inputs - count); }

  Budget& budget;
  std::array<Cell*, most_inputs> handover{};
  Entrance returning{[](Entrance* self) { return *self->machine->handed_over(1); }, this};
  const Value unused = make_atom(Kind::unknown);  ///< stands for the variables that a term does not mention
  std::size_t compiled_lambdas = 0;
  bool compiles_at_once = false;  ///< and not only what has been called often
};

Value evaluate(Machine& machine, Closure closure);

/// The value of a thunk or a call that nothing else holds.
Value evaluate_unshared(Machine& machine, Value suspended);

/// Runs a suspended value and records the result in it.
Cell* run_thunk(Machine& machine, Cell& thunk);

/// The result lives as long as `value`.
[[gnu::always_inline]] inline Cell* whnf(Machine& machine, const Value& value) {
  if (!value->is_suspended()) return value.get();
  if (value->kind == Kind::evaluated) return value->as<Evaluated>().result.get();
  return run_thunk(machine, *value);
}

/// `function` is not suspended.
Value apply(Machine& machine, const Value& function, Value argument, Brackets brackets);

}  // namespace pi
