#include "typecheck/engine/routine.hpp"

#include "typecheck/engine/native/runtime.hpp"

namespace pi {
namespace {

const Scratch& scratch_of(const Function& function) {
  return function.lambda.open(
      [](const auto&, auto term) -> const Scratch& { return term.template get<Lambda>().scratch; });
}

/// Counts a call, and says whether it is the one that makes compiling worth its cost.
bool becomes_hot(const Machine& machine, const Scratch& scratch) {
  return scratch.uses++ == machine.budget.limits().calls_before_compiling;
}

/// The entrance of a lambda that has not been compiled.
Cell* enter_cold(Entrance* entrance) noexcept {
  auto& routine = static_cast<LambdaRoutine&>(*entrance);
  Machine& machine = *routine.machine;
  return native::without_throwing(machine, [&] {
    Cell** inputs = machine.handed_over(routine.inputs);
    Closure body = close_over(routine.text, inputs);
    for (Cell* input : std::span(inputs, routine.inputs)) Value::adopt(input);
    if (becomes_hot(machine, *routine.scratch)) compile(routine);
    return make<Closed>(Kind::thunk, std::move(body)).release();
  });
}

}  // namespace

Routine::Routine(Machine& runner, Placed placed, std::size_t input_count, const Global* inside)
    : Entrance{enter_cold, &runner},
      inputs(static_cast<std::uint32_t>(input_count)),
      owner(inside),
      text(std::move(placed)) {}

LambdaRoutine* routine_of(Machine& machine, const Function& function) {
  const Scratch& scratch = scratch_of(function);
  if (scratch.content) return static_cast<LambdaRoutine*>(scratch.content.get());
  return function.lambda.open([&](const auto& env, auto term) -> LambdaRoutine* {
    const auto& lambda = term.template get<Lambda>();
    std::size_t inputs = lambda.body.pattern().size();
    const auto fits = [&] { return inputs <= Machine::most_inputs / 2; };
    if (!env.all_of([&](const Value&) { return ++inputs, fits(); }) || !fits()) return nullptr;
    std::size_t next = 0;
    const auto place = [&](const auto&) { return slot_at(next++); };
    auto routine = std::make_unique<LambdaRoutine>(
        machine, rebound::close_with(lambda.body, env.map(place), place), inputs, lambda.owner.value);
    routine->captured = static_cast<std::uint32_t>(inputs - lambda.body.pattern().size());
    routine->scratch = &scratch;
    scratch.content = std::move(routine);
    return static_cast<LambdaRoutine*>(scratch.content.get());
  });
}

const Routine* routine_if_hot(Machine& machine, Function& function) {
  if (function.routine != nullptr) return function.routine;
  const Scratch& scratch = scratch_of(function);
  auto* routine = static_cast<LambdaRoutine*>(scratch.content.get());
  if (routine == nullptr || !routine->is_compiled()) {
    routine = becomes_hot(machine, scratch) ? routine_of(machine, function) : nullptr;
    if (routine == nullptr) return nullptr;
    compile(*routine);
    if (!routine->is_compiled()) return nullptr;
  }
  if (routine->captured == 0) function.routine = routine;
  return routine;
}

Closure close_over(const Placed& text, Cell* const* slots) {
  Value unused;  // stands for the variables that the term does not mention
  const auto value_in = [&](Slot slot) {
    if (slot != Slot::none) return Value::share(slots[position_of(slot)]);
    if (!unused) unused = make_atom(Kind::unknown);
    return unused;
  };
  return text.open([&](const auto& places, auto term) { return Closure(places.map(value_in), term); });
}

}  // namespace pi
