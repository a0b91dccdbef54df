// Whether some pattern matches every value that a scrutinee can have.
#pragma once

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

/// For patterns that have been checked against the type of the scrutinee.
bool covers(Engine& engine, const Typed& scrutinee, std::span<const Pattern* const> patterns);

}  // namespace pi::kernel
