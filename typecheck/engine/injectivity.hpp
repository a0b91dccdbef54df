// The arguments that can be read back off a function's result.
#pragma once

#include "typecheck/engine/definition.hpp"
#include "typecheck/engine/evaluator.hpp"

namespace pi {

/// Bit `i` is set if two calls of `function` with so many arguments can be equal only when their `i`th
/// arguments are. Only then does comparing those arguments give the one solution there is.
std::uint64_t injective_arguments(Evaluator& evaluator, const Definition& function, std::size_t count);

}  // namespace pi
