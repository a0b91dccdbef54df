// What `lambda` does with a term. Each function may throw `OutOfSteps` or `rebound::StackExhausted`.
#pragma once

#include <string>

#include "budget.hpp"
#include "syntax.hpp"

namespace lambda {

/// The normal form, by need. It is found if there is one.
Closed nf(const Closed& term, Budget& budget);

/// The weak head normal form, by name: no argument is evaluated.
Closed eval(const Closed& term, Budget& budget);

/// The term in the syntax of .lam files, with variables named by their depth.
std::string print(const Closed& term, Budget& budget);

}  // namespace lambda
