// What the process sets up before it checks anything: memory, a deep stack, signals and the library's folder.
#pragma once

#include <functional>

#include "typecheck/options.hpp"

namespace pi::app {

/// Sets what depends on the machine and the environment: the limit on memory, how to compile, and where the
/// standard library is. `started_as` is the program's name on its command line.
void fit_to_machine(Options& options, const char* started_as);

/// Runs `work` on a stack to suit `limits`, where it receives the process's signals.
/// Memory that the checker does not count, such as a printed term's, runs out as `std::bad_alloc`.
void run_within(const Limits& limits, const std::function<void()>& work);

}  // namespace pi::app
