// Warnings of pattern variables that are legal, and are probably not what was meant.
#pragma once

#include <span>

#include "typecheck/checker.hpp"

namespace pi {

/// Warns of a name that `pattern` binds twice, and of one that is nearly a constructor of its type.
/// `bound` are its variables, and `body` is their scope.
void warn_of_doubtful_variables(Checker& checker, const Pattern& pattern, std::span<const Local> bound,
                                Span body);

}  // namespace pi
