// The constructors of a wide indexed datatype that one of its indices does not rule out at a glance.
#pragma once

#include "typecheck/engine/definition.hpp"
#include "typecheck/engine/evaluator.hpp"

namespace pi {

/// Their positions, in order, for an evaluated datatype. Nothing if all have to be tried.
std::optional<std::vector<std::uint32_t>> candidates_for(Evaluator& evaluator, const Value& type);

}  // namespace pi
