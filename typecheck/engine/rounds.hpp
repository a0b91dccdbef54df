// Seeing that two terms unfold side by side for ever.
//
// Terms that have a common reduct are, below some depth of their unfoldings, the same code over equal values.
// So two terms are not equal if their unfoldings have, without end, different code at the same places, or one
// code over values that differ.
#pragma once

#include "typecheck/engine/evaluator.hpp"

namespace pi {

/// Whether `a` and `b`, two different terms, are seen to come round to themselves for ever. The search ends
/// when the budget refuses, so call this under a ration.
bool never_meet(Evaluator& evaluator, const Closure& a, const Closure& b);

/// The same for two closures of one case or subst, which are known to differ in the
/// `relevant_values_of_bodies` at `difference`.
bool never_meet(Evaluator& evaluator, const Closure& a, const Closure& b, std::size_t difference);

}  // namespace pi
