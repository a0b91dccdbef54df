// What the process sets up before it checks anything: memory, a deep stack, signals and the library's folder.
#pragma once

#include <filesystem>
#include <functional>

#include "typecheck/limits.hpp"

namespace pi::app {

/// Lowers the limit on memory to what the machine and `ulimit` can give, so that it is met before theirs.
void fit_to_machine(Limits& limits);

/// Runs `work` on a thread that has a stack to suit `limits`, and that receives the process's signals.
/// Memory that the checker does not count, such as a printed term's, runs out as `std::bad_alloc`.
void run_within(const Limits& limits, const std::function<void()>& work);

/// PI_FORALL_STDLIB, or else the folder that came with this executable; empty if there is none.
std::filesystem::path find_standard_library();

}  // namespace pi::app
