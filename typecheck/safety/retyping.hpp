// Going through the copy of a well-typed group with the types that have levels. That gathers what the levels
// must satisfy, and what each recursive call knows of its arguments.
#pragma once

#include "typecheck/safety/strata.hpp"
#include "typecheck/safety/termination.hpp"

namespace pi::safety {

/// The checker is in the module of the group. If it throws `Doubt`, `universes` has the place.
Sequence<RecursiveCall> retype(Checker& checker, const Strata& strata, Levels& levels, Universes& universes,
                               const Strata::Copies& group);

}  // namespace pi::safety
