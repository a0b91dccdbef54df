#include "typecheck/findings.hpp"

#include <algorithm>

namespace pi {

Gravity gravity_of(const Diagnostic& diagnostic) {
  if (diagnostic.severity == Severity::warning) return Gravity::none;
  if (diagnostic.severity == Severity::limit) return Gravity::limit;
  return diagnostic.code == Code::hole ? Gravity::hole : Gravity::fault;
}

Gravity gravity_of(std::span<const Diagnostic> diagnostics) {
  Gravity greatest = Gravity::none;
  for (const Diagnostic& diagnostic : diagnostics) greatest = std::max(greatest, gravity_of(diagnostic));
  return greatest;
}

}  // namespace pi
