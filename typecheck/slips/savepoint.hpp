// Taking back what a check has reported.
#pragma once

#include <span>

#include "typecheck/checker.hpp"

namespace pi {

/// A point in a check that what has been reported since can be taken back to.
class Savepoint {
 public:
  explicit Savepoint(Checker& checker)
      : checker_(checker),
        diagnostics_(checker.diagnostics.size()),
        holes_(checker.module->holes.size()),
        faults_(checker.faults),
        errors_(checker.reported_errors) {}

  bool has_fault() const { return checker_.faults != faults_; }
  bool has_hole() const { return checker_.module->holes.size() != holes_; }
  bool is_rejected() const { return has_fault() || checker_.reported_errors != errors_; }
  std::span<Diagnostic> reported() const { return std::span(checker_.diagnostics).subspan(diagnostics_); }

  void restore() const {
    checker_.diagnostics.resize(diagnostics_);
    checker_.module->holes.resize(holes_);
    checker_.faults = faults_;
    checker_.reported_errors = errors_;
  }

  /// Reports one fault in place of all that has been reported since.
  void replace_by(Diagnostic cause) const {
    restore();
    ++checker_.faults;
    checker_.report(std::move(cause));
  }

  /// Changes what has been reported since, and keeps the count of faults. A hole that is left out is
  /// forgotten.
  void revise(std::vector<Diagnostic> revised) const;

 private:
  Checker& checker_;
  std::size_t diagnostics_, holes_, faults_, errors_;
};

/// Whether a diagnostic says that something is wrong, and not only unfinished or doubtful.
inline bool is_fault(const Diagnostic& diagnostic) {
  return diagnostic.severity == Severity::error && diagnostic.code != Code::hole;
}

}  // namespace pi
