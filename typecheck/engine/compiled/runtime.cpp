#include "typecheck/engine/compiled/runtime.hpp"

#include "typecheck/engine/function.hpp"

namespace pi::compiled {
namespace {

Entrance* return_value(Machine& machine, Value value) {
  *machine.handed_over(1) = value.release();
  return &machine.returning;
}

[[gnu::always_inline]] inline Entrance* enter_routine(Machine& machine, Function& function,
                                                      const Routine& routine) {
  copy_held_inputs(function, routine, machine.handed_over(routine.inputs));
  return const_cast<Routine*>(&routine);
}

/// For a function that lacks exactly the `count` arguments that have been handed over.
Entrance* enter_last(Machine& machine, Function& function, std::size_t count) {
  if (const Routine* routine = routine_if_hot(machine, function))
    return enter_routine(machine, function, *routine);
  Cell** arguments = machine.handed_over(count);
  return return_value(
      machine,
      make<Closed>(Kind::thunk, enter(function, [&](std::size_t i) { return Value::adopt(arguments[i]); })));
}

/// Too few arguments, too many, or no function.
[[gnu::noinline]] Entrance* aim_unevenly(Machine& machine, Value head, std::span<const Brackets> brackets) {
  Values arguments;  // running a function uses the handover again
  for (Cell* argument : std::span(machine.handed_over(brackets.size()), brackets.size()))
    arguments.push_back(Value::adopt(argument));
  for (std::size_t next = 0; head && next < arguments.size();) {
    const auto argument = [&](std::size_t i) { return std::move(arguments[next + i]); };
    const std::size_t left = arguments.size() - next;
    if (head->kind != Kind::function) {
      head = make_stuck_application(std::move(head), argument(0), brackets[next]);
      ++next;
      continue;
    }
    auto& function = head->as<Function>();
    const std::size_t lacking = arguments_lacking(function);
    if (left < lacking) return return_value(machine, apply_partly(function, left, argument));
    if (left == lacking) {
      for (std::size_t i = 0; i < left; ++i) machine.handed_over(left)[i] = argument(i).release();
      return enter_last(machine, function, left);
    }
    head = evaluate_unshared(machine, suspend_body(machine, function, argument));
    next += lacking;
  }
  return return_value(machine, std::move(head));
}

/// For too few arguments.
[[gnu::noinline]] Entrance* aim_short(Machine& machine, Function& function, std::size_t count) noexcept {
  const auto argument = [arguments = machine.handed_over(count)](std::size_t i) {
    return Value::adopt(arguments[i]);
  };
  return return_value(machine,
                      without_throwing(machine, [&] { return apply_partly(function, count, argument); }));
}

[[gnu::noinline]] Entrance* aim_slowly(Machine& machine, Cell* head,
                                       std::span<const Brackets> brackets) noexcept {
  const std::size_t count = brackets.size();
  const auto argument = [arguments = machine.handed_over(count)](std::size_t i) {
    return Value::adopt(arguments[i]);
  };
  Entrance* entrance = without_throwing(machine, [&] {
    if (head->kind != Kind::function && count == 1)
      return return_value(machine, make_stuck_application(Value::share(head), argument(0), brackets.front()));
    if (head->kind != Kind::function) return aim_unevenly(machine, Value::share(head), brackets);
    auto& function = head->as<Function>();
    if (function.routine == nullptr) note_routine(function);
    const std::size_t lacking = arguments_lacking(function);
    if (count < lacking) return aim_short(machine, function, count);
    return count == lacking ? enter_last(machine, function, count)
                            : aim_unevenly(machine, Value::share(head), brackets);
  });
  return entrance != nullptr ? entrance : return_value(machine, {});
}

}  // namespace

Cell* force_through(Entrance* entrance, Cell* call) noexcept {
  hand_over_shared(call->as<Call>());
  Cell* result = entrance->enter(entrance);
  if (result != nullptr && result->kind == Kind::thunk) result = walk(entrance->machine, result);
  return result == nullptr ? nullptr : record_result(*call, Value::adopt(result));
}

Cell* force_call(Cell* call) noexcept {
  return force_through(const_cast<Routine*>(call->as<Call>().routine), call);
}

bool refuel(Machine* machine, const Global* running) noexcept {
  if (running != nullptr) machine->budget.note_unfolding(running);
  return without_throwing(*machine, [&] { return machine->budget.refuel(); });
}

void note_stack_is_low(Machine* machine) noexcept { machine->budget.stop(Stop::stack); }

void abandon(const Held* held, Cell* const* slots) noexcept {
  for (const Slot slot : *held) Value::adopt(slots[position_of(slot)]);
}

void* allocate(Machine* machine, std::size_t bytes) noexcept {
  return without_throwing(*machine, [&] { return rebound::allocate(bytes); });
}

void deallocate(void* cell, std::size_t bytes) noexcept { rebound::deallocate(cell, bytes); }

[[gnu::flatten]] Cell* make_function(Machine* machine, const Placed* text, Cell* const* slots) noexcept {
  return without_throwing(*machine, [&] {
    Value function = make<Function>(Kind::function, close_over(*machine, *text, slots));
    note_routine(function->as<Function>());
    return function.release();
  });
}

[[gnu::flatten]] Cell* make_thunk(Machine* machine, const Placed* text, Cell* const* slots) noexcept {
  return without_throwing(
      *machine, [&] { return make<Closed>(Kind::thunk, close_over(*machine, *text, slots)).release(); });
}

[[gnu::flatten]] Cell* make_stuck_case(Machine* machine, const Placed* text, Cell* const* slots,
                                       Cell* subject) noexcept {
  return without_throwing(*machine, [&] {
    return make_stuck(Value::share(subject), close_over(*machine, *text, slots)).release();
  });
}

Cell* force(Machine* machine, Cell* suspended) noexcept {
  return without_throwing(*machine, [&] { return run_thunk(*machine, *suspended); });
}

Cell* walk(Machine* machine, Cell* thunk) noexcept {
  return without_throwing(*machine,
                          [&] { return evaluate_unshared(*machine, Value::adopt(thunk)).release(); });
}

Cell* finish(Machine* machine, Cell* suspended) noexcept {
  if (suspended->kind == Kind::thunk && suspended->references == 1) return suspended;
  return without_throwing(*machine, [&] {
    Cell* result = whnf(*machine, Value::share(suspended));
    if (result != nullptr) ++result->references;
    Value::adopt(suspended);
    return result;
  });
}

Entrance* aim(Machine* machine, Cell* head, const Application* application) noexcept {
  const Routine* routine = head->kind == Kind::function ? head->as<Function>().routine : nullptr;
  if (routine == nullptr) return aim_slowly(*machine, head, application->brackets);
  const std::size_t given = routine->captured + head->count + application->brackets.size();
  if (given < routine->inputs) return aim_short(*machine, head->as<Function>(), application->brackets.size());
  if (given > routine->inputs) return aim_slowly(*machine, head, application->brackets);
  return enter_routine(*machine, head->as<Function>(), *routine);
}

}  // namespace pi::compiled
