#include "typecheck/modules/workspace.hpp"

#include <algorithm>

#include "typecheck/checker.hpp"

namespace pi {

Verdict verdict_of(std::span<const Diagnostic> diagnostics) {
  Severity worst = Severity::warning;
  for (const Diagnostic& diagnostic : diagnostics) worst = std::max(worst, diagnostic.severity);
  return worst == Severity::limit   ? Verdict::limit_reached
         : worst == Severity::error ? Verdict::rejected
                                    : Verdict::accepted;
}

bool Workspace::saw_brackets() const {
  const Checker* checker = loader_.checker_if_started();
  return checker != nullptr && checker->saw_brackets;
}

}  // namespace pi
