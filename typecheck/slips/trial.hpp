// Checking something that was not written, to learn what was meant.
#pragma once

#include <functional>

#include "typecheck/checker.hpp"

namespace pi {

/// Runs `work`, which only computes, on a few steps that cannot use up the budget. False if it needs more.
bool within_few_steps(Checker& checker, const std::function<void()>& work);

/// Runs `work`, which checks something, in the same way. Nothing is left of it but what it would have
/// reported. There is no answer under `fail`, inside another trial, or once a declaration has had many.
std::optional<std::vector<Diagnostic>> on_trial(Checker& checker, const std::function<void()>& work);

}  // namespace pi
