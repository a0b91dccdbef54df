#include "typecheck/engine/routine.hpp"

#include <bit>
#include <rebound/free_variables.hpp>

#include "typecheck/engine/compiled/runtime.hpp"

namespace pi {
namespace {

/// Counts a call, and says whether it is the one that makes compiling worth its cost.
bool becomes_hot(const Machine& machine, const Scratch& scratch) {
  const std::uint32_t enough = machine.budget.limits().calls_before_compiling;
  if (machine.compiles_at_once && enough != Limits::never) scratch.uses = std::max(scratch.uses, enough);
  return scratch.uses++ == enough;
}

/// A bit for each of the `variables` that a lambda needs. That of a definition shows them all when it is
/// stuck.
template <class N> std::uint64_t captured_variables(TermView<N> lambda, std::size_t variables) {
  static_assert(Machine::most_inputs <= 64);
  std::uint64_t needed = 0;
  if (lambda.template get<Lambda>().owner.value != nullptr) {
    for (std::size_t i = 0; i < variables; ++i) needed |= std::uint64_t{1} << i;
  } else {
    rebound::any_free(
        lambda, [&](auto variable) { return needed |= std::uint64_t{1} << variable.distance(), false; });
  }
  return needed;
}

/// The entrance of a lambda that has not been compiled.
Cell* enter_cold(Entrance* entrance) noexcept {
  auto& routine = static_cast<LambdaRoutine&>(*entrance);
  Machine& machine = *routine.machine;
  return compiled::without_throwing(machine, [&] {
    Cell** inputs = machine.handed_over(routine.inputs);
    Closure body = close_over(machine, routine.text, inputs);
    release_all({inputs, routine.inputs});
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
    std::size_t variables = 0;
    if (!env.all_of([&](const Value&) { return ++variables <= Machine::most_inputs; })) return nullptr;
    const std::uint64_t is_captured = captured_variables(term, variables);
    const auto captured = static_cast<std::uint32_t>(std::popcount(is_captured));
    const std::size_t inputs = captured + lambda.body.pattern().size();
    if (inputs > Machine::most_inputs / 2) return nullptr;
    std::size_t next = 0;
    const auto places = env.map(
        [&](const Value&) { return ((is_captured >> --variables) & 1) != 0 ? slot_at(next++) : Slot::none; });
    auto routine = std::make_unique<LambdaRoutine>(
        machine, rebound::close_with(lambda.body, places, [&](std::uint32_t) { return slot_at(next++); }),
        inputs, lambda.owner.value);
    routine->plain_inputs = captured == 0 ? routine->inputs : 0;
    routine->captured = captured;
    routine->is_captured = is_captured;
    routine->scratch = &scratch;
    scratch.content = std::move(routine);
    return static_cast<LambdaRoutine*>(scratch.content.get());
  });
}

const Routine* count_call(Machine& machine, Function& function) {
  const Scratch& scratch = scratch_of(function);
  auto* routine = static_cast<LambdaRoutine*>(scratch.content.get());
  if (routine == nullptr || !routine->is_compiled()) {
    routine = becomes_hot(machine, scratch) ? routine_of(machine, function) : nullptr;
    if (routine == nullptr) return nullptr;
    compile(*routine);
    if (!routine->is_compiled()) return nullptr;
  }
  return function.routine = routine;
}

}  // namespace pi
