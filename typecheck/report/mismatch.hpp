// Showing how two values differ.
#pragma once

#include "typecheck/checker.hpp"

namespace pi {

/// Gives the diagnostic its `mismatch`, and hints on reading it. No two sides in it read the same.
void show_mismatch(Checker& checker, std::span<const Local> locals, const ValuePair& sides,
                   const Conversion::Difference& difference, Diagnostic& diagnostic);

}  // namespace pi
