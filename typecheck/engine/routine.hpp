// What a lambda becomes once it has been called often: a routine, of machine code or bytecode.
//
// Walking a term allocates an environment for every call and every branch. A routine keeps its variables in
// slots of its stack frame, counts no references to the fields that it matches, and its thunks store only the
// variables that they use. It keeps its term and the slot of each variable, so it can turn any part of itself
// back into a closure: for a stuck case, for a message, or for a form that it leaves to the walker.
#pragma once

#include <memory>
#include <vector>

#include "typecheck/engine/machine.hpp"

namespace pi {

namespace compiled::bytecode {
struct Body;
}

enum class Slot : std::uint16_t { none = UINT16_MAX };

constexpr Slot slot_at(std::size_t position) { return static_cast<Slot>(position); }
constexpr std::size_t position_of(Slot slot) { return static_cast<std::size_t>(slot); }

/// A term, and the slot of each of its variables.
using Placed = rebound::Closure<Language, Slot>;

/// The body of a lambda, or of a thunk inside one. Its inputs are its first slots.
struct Routine : Entrance {
  Routine(Machine& runner, Placed placed, std::size_t input_count, const Global* inside);

  /// Runs a shared `Call` of this routine and records the result in it. The result is borrowed, or null.
  Cell* (*force)(Cell* call) = nullptr;
  /// Runs and frees a `Call` that nothing else holds. The result is like that of `enter`.
  Cell* (*consume)(Cell* call) = nullptr;

  std::uint32_t inputs;
  /// The same, if all are arguments, and otherwise zero: such a function is entered without a look at its
  /// closure.
  std::uint32_t plain_inputs = 0;
  /// A lambda's first inputs are the values that it uses of its environment, outermost first.
  std::uint32_t captured = 0;
  std::uint64_t is_captured = 0;  ///< a bit for each variable, from the innermost
  const Global* owner;
  Placed text;
  const compiled::bytecode::Body* bytecode = nullptr;

  bool is_compiled() const { return force != nullptr; }
};

/// The routine of a lambda, which the lambda owns. Until it is compiled, entering it leads to the walker.
struct LambdaRoutine final : Routine, Scratch::Content {
  using Routine::Routine;

  const Scratch* scratch = nullptr;
  std::vector<std::shared_ptr<const void>> parts;  ///< its code, and all that the code points to
};

/// Null if the function has too many variables to hand over.
LambdaRoutine* routine_of(Machine& machine, const Function& function);

/// Counts a call of the function. Gives its routine if that is compiled, which enough calls bring about.
const Routine* count_call(Machine& machine, Function& function);

[[gnu::always_inline]] inline const Routine* routine_if_hot(Machine& machine, Function& function) {
  return function.routine != nullptr ? function.routine : count_call(machine, function);
}

inline const Scratch& scratch_of(const Function& function) {
  return function.lambda.open(
      [](const auto&, auto term) -> const Scratch& { return term.template get<Lambda>().scratch; });
}

/// Tells a function its routine, if that has been compiled.
inline void note_routine(Function& function) {
  const auto* routine = static_cast<const LambdaRoutine*>(scratch_of(function).content.get());
  if (routine != nullptr && routine->is_compiled()) function.routine = routine;
}

/// Drops a reference to each.
inline void release_all(std::span<Cell* const> inputs) {
  for (Cell* input : inputs) Value::adopt(input);
}

/// Leaves the routine as it is if its code would be too long.
void compile(LambdaRoutine& routine);

/// The closure that `text` is when its variables have the values in `slots`.
inline Closure close_over(const Machine& machine, const Placed& text, Cell* const* slots) {
  const auto value_in = [slots, unused = machine.unused.get()](Slot slot) {
    return Value::share(slot == Slot::none ? unused : slots[position_of(slot)]);
  };
  return text.open([&](const auto& places, auto term) { return Closure(places.map(value_in), term); });
}

/// Writes the inputs that a function itself holds, each with a new reference, and returns how many.
[[gnu::always_inline]] inline std::size_t copy_held_inputs(Function& function, const Routine& routine,
                                                           Cell** inputs) {
  std::size_t count = routine.captured;
  if (count != 0) {
    function.lambda.open(
        [wanted = routine.is_captured, next = inputs + count](const auto& env, auto) mutable {
          env.all_of([&](const Value& value) {
            if ((wanted & 1) != 0) *--next = Value::share(value.get()).release();
            wanted >>= 1;
            return wanted != 0;
          });
        });
  }
  if (function.count == 0) return count;
  for (const Value& held : function.arguments()) inputs[count++] = Value::share(held.get()).release();
  return count;
}

/// A thunk of the body of `function`, with `argument(0)`, ... for the arguments that it still lacks.
template <class MakeArgument>
Value make_call(Function& function, const Routine& routine, MakeArgument argument) {
  auto* call =
      new (rebound::allocate(Call::bytes(routine.inputs))) Call{Cell(Kind::call, routine.inputs), &routine};
  const std::size_t held = copy_held_inputs(function, routine, call->inputs());
  for (std::size_t i = held; i < routine.inputs; ++i) call->inputs()[i] = argument(i - held).release();
  return Value::adopt(call);
}

}  // namespace pi
