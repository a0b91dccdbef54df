// What the study computes. Each workload comes with the results to expect.
#pragma once

#include "implementation.hpp"

namespace study {

/// The equation `factorial! == 0 + 1 + ... + last + remainder`, in Scott numerals.
struct Equation {
  unsigned factorial, last, remainder;
};

/// Augustsson's benchmark. Its answer is a constant for `eval`, and a Scott Boolean for `nf`.
Workload arithmetic(Task task, Equation equation);

/// Closed terms that take at least 15 beta reductions in normal order. They are the same on every machine.
Workload random_terms(std::size_t count);

/// The terms of a .lam file. The task is `eval` if all their normal forms are constants.
Workload file_workload(const std::string& path);

}  // namespace study
