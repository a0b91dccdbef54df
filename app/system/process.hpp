// What the process sets up before it checks anything: memory, a deep stack, signals and the library's folder.
#pragma once

#include <functional>

#include "typecheck/options.hpp"

namespace pi::app {

/// Lowers the limit on memory to what the machine, `ulimit` and a container can give, so that it is met
/// first.
void fit_to_machine(Limits& limits);

/// Runs `work` on a thread that has a stack to suit `limits`, and that receives the process's signals.
/// Memory that the checker does not count, such as a printed term's, runs out as `std::bad_alloc`.
void run_within(const Limits& limits, const std::function<void()>& work);

/// Takes PI_FORALL_STDLIB, or else the folder that came with this executable.
void find_standard_library(Options& options);

}  // namespace pi::app
