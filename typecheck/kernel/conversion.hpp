// Definitional equality: the search for a common reduct. A no means only that none was found.
#pragma once

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

/// Within the allowance at hand. Where two universes meet, their levels are made equal.
bool are_convertible(Engine& engine, const Value& a, const Value& b);

/// However long that takes. For the typing rules.
bool are_equal(Engine& engine, const Value& a, const Value& b);

/// Compares two stuck terms by their parts, as long as the patience of a branch lasts.
bool are_stuck_alike(Engine& engine, const Value& a, const Value& b);

}  // namespace pi::kernel
