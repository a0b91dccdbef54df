// Giving arguments to a function value.
#pragma once

#include "typecheck/engine/routine.hpp"

namespace pi {

[[gnu::always_inline]] inline std::size_t arguments_lacking(const Function& function) {
  if (const Routine* routine = function.routine) return routine->inputs - routine->captured - function.count;
  const auto arity = [](const auto&, auto term) { return term.template get<Lambda>().body.pattern().size(); };
  return function.lambda.open(arity) - function.count;
}

/// The variable that the next argument is for.
inline Binder next_parameter(const Function& function) {
  return function.lambda.open([&](const auto&, auto term) {
    return term.template get<Lambda>().body.pattern().binders[function.count];
  });
}

/// `function` with the `count` arguments `argument(0)`, ..., which are still too few.
template <class MakeArgument>
[[gnu::always_inline]] inline Value apply_partly(Function& function, std::size_t count,
                                                 MakeArgument argument) {
  const std::size_t held = function.count;
  Value result = make_with<Function>(Kind::function, function.lambda, held + count, [&](std::size_t i) {
    return i < held ? function.arguments()[i] : argument(i - held);
  });
  result->as<Function>().routine = function.routine;
  return result;
}

/// The body of `function`, with `argument(0)`, ... for the arguments that it still lacks.
template <class MakeArgument>
[[gnu::always_inline]] inline Closure enter(Function& function, MakeArgument argument) {
  const std::size_t held = function.count;
  return function.lambda.open([&](const auto& env, auto term) __attribute__((always_inline)) {
    return rebound::close_with(term.template get<Lambda>().body, env,
                               [&](std::uint32_t i) __attribute__((always_inline)) {
                                 return i < held ? function.arguments()[i] : argument(i - held);
                               });
  });
}

/// The same as a thunk, of compiled code if the function has been called often.
template <class MakeArgument>
Value suspend_body(Machine& machine, Function& function, MakeArgument argument) {
  const Routine* routine = routine_if_hot(machine, function);
  return routine != nullptr ? make_call(function, *routine, argument)
                            : make<Closed>(Kind::thunk, enter(function, argument));
}

/// A function value with one more argument. If that was its last, the body is left suspended.
inline Value apply_later(const Value& function, Value argument) {
  auto& lambda = function->as<Function>();
  const auto only = [&](std::size_t) { return std::move(argument); };
  return arguments_lacking(lambda) > 1 ? apply_partly(lambda, 1, only)
                                       : make<Closed>(Kind::thunk, enter(lambda, only));
}

}  // namespace pi
