// What compiled code calls for all that is rare or long.
//
// Nothing may be thrown through compiled code, which has no unwind tables. Each function here stops the
// budget instead, and returns null, as it does when the budget refuses a step.
#pragma once

#include <rebound/stack.hpp>

#include "typecheck/engine/routine.hpp"

namespace pi::compiled {

template <class Work> auto without_throwing(Machine& machine, Work work) noexcept -> decltype(work()) {
  try {
    return work();
  } catch (const rebound::StackExhausted&) {
    machine.budget.stop(Stop::stack);
  } catch (...) {
    machine.budget.stop(Stop::memory);
  }
  return {};
}

/// The arguments of an application whose function is not known when it is compiled.
struct Application {
  Sequence<Brackets> brackets;
};

/// What to release when a routine gives up at one point. A slot may hold null.
using Held = Sequence<Slot>;

/// The thunk keeps its inputs until it has its result, so that it is intact if the budget refuses.
inline void hand_over_shared(Call& call) {
  const std::size_t count = call.count;
  Cell** inputs = call.routine->machine->handed_over(count);
  for (std::size_t i = 0; i < count; ++i) inputs[i] = Value::share(call.inputs()[i]).release();
}

/// Gives the borrowed value of a call that has been run.
inline Cell* record_result(Cell& call, Value result) {
  if (call.kind != Kind::call) return evaluated_cell(call);  // the budget's bystander has run it meanwhile
  release_all({call.as<Call>().inputs(), call.count});
  return become_evaluated(call, call.count, std::move(result));
}

/// `Routine::force`, for a call whose inputs are those of `entrance`.
Cell* force_through(Entrance* entrance, Cell* call) noexcept;
/// The same through its own routine.
Cell* force_call(Cell* call) noexcept;

bool refuel(Machine* machine, const Global* running) noexcept;
void note_stack_is_low(Machine* machine) noexcept;
void abandon(const Held* held, Cell* const* slots) noexcept;

void* allocate(Machine* machine, std::size_t bytes) noexcept;
void deallocate(void* cell, std::size_t bytes) noexcept;
Cell* make_function(Machine* machine, const Placed* text, Cell* const* slots) noexcept;
Cell* make_thunk(Machine* machine, const Placed* text, Cell* const* slots) noexcept;
Cell* make_stuck_case(Machine* machine, const Placed* text, Cell* const* slots, Cell* subject) noexcept;

/// The borrowed value of a suspension.
Cell* force(Machine* machine, Cell* suspended) noexcept;
/// The owned value of an owned thunk that a routine has returned.
Cell* walk(Machine* machine, Cell* thunk) noexcept;
/// What a routine returns for an owned suspension.
Cell* finish(Machine* machine, Cell* suspended) noexcept;

/// Applies an evaluated `head` to the arguments that have been handed over, except for the last step: it
/// hands over the inputs of that, and returns where to enter. Never null.
Entrance* aim(Machine* machine, Cell* head, const Application* application) noexcept;

}  // namespace pi::compiled
