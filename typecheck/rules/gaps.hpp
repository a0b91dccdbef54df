// The patterns that a case leaves out.
#pragma once

#include "typecheck/engine/unify.hpp"
#include "typecheck/rules/judgements.hpp"

namespace pi {

/// Whether a branch with this pattern, had it been written, would be neither impossible nor excused.
bool needs_branch(Evaluator& evaluator, const Typed& scrutinee, const Pattern& gap, Effort effort);

/// The pattern as it would be written, with `_` for each variable.
std::string spell(const Pattern& gap);

}  // namespace pi
