#include "typecheck/modules/workspace.hpp"

#include <algorithm>

#include "typecheck/safety/safety.hpp"

namespace pi {

Verdict verdict_of(std::span<const Diagnostic> diagnostics) {
  const Gravity gravity = gravity_of(diagnostics);
  if (gravity == Gravity::none) return Verdict::accepted;
  return gravity == Gravity::limit ? Verdict::limit_reached : Verdict::rejected;
}

std::vector<Assumption> Workspace::assumptions(const Module& module) const {
  std::vector<Assumption> all = assumptions_of(module);
  if (const Safety* safety = loader_.safety()) std::ranges::copy(safety->findings(), std::back_inserter(all));
  return all;
}

bool Workspace::saw_brackets() const {
  const Checker* checker = loader_.checker_if_started();
  return checker != nullptr && checker->saw_brackets;
}

}  // namespace pi
