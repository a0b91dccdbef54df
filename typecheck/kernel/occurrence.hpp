// The occurs check.
#pragma once

#include <functional>

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

/// Picks out the subterms that are looked for.
using Target = std::function<bool(const Value&)>;

/// Whether one is in the term, or in the value of one of its variables. Yes if the allowance is spent.
bool mentions(Engine& engine, const Value& term, const Target& is_target);

/// Whether it mentions a variable of a binder that has been opened since `first`.
bool mentions_variable_from(Engine& engine, const Value& term, rebound::Level first);

/// Whether reducing does not get rid of it, as it does of the `n` in `Succ (const 0 n)`. Yes in doubt.
bool depends_on(Engine& engine, const Value& term, const Target& is_target);

}  // namespace pi::kernel
