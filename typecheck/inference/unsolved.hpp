// What inference has to tell: what it could not find, and what it found.
#pragma once

#include "typecheck/inference/inference.hpp"

namespace pi {

/// One error for all the unknowns that need a solution and have none, and the problems that still wait.
void report_unsolved(Checker& checker, const Pooled<Unknown>& unknowns,
                     const std::vector<Inference::Waiting>& waiting, Fault fault);

void report_ill_typed(Checker& checker, const Unknown& unknown);

void report_circular(Checker& checker, const Unknown& waiting_term);

void tell_of_solutions(Checker& checker, const Pooled<Unknown>& unknowns);

}  // namespace pi
