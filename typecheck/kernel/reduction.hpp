// Weak-head reduction, by need. A substitution waits at each binder, so a step costs only what it uncovers.
#pragma once

#include <functional>

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

/// The weak head normal form; or some reduct, if the allowance is spent first.
Value whnf(Engine& engine, Value term);

/// The weak head normal form, however long that takes. For the typing rules.
Value evaluate(Engine& engine, const Value& term);

/// The same if it is found before the patience of a branch is spent; otherwise some reduct.
Value glance_at(Engine& engine, const Value& term);

/// One step at the head, by the rules of the language alone. Nothing if the term is canonical or stuck.
std::optional<Value> contract(Engine& engine, const Value& term);

/// Runs `work`, which reduces the `subjects`, on ever larger allowances, until it says yes or ends by itself.
bool persistently(Engine& engine, std::initializer_list<const Value*> subjects,
                  const std::function<bool()>& work);

/// The variable or the name that a term in weak head normal form is stuck on; null if it is neither.
const void* blocker_of(Engine& engine, Value stuck);

}  // namespace pi::kernel
