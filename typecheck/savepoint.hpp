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
        errors_(checker.reported_errors),
        gravity_(checker.gravity_) {}

  bool has_fault() const { return checker_.faults != faults_; }
  bool has_hole() const { return checker_.module->holes.size() != holes_; }
  bool is_rejected() const { return has_fault() || checker_.reported_errors != errors_; }
  std::span<Diagnostic> reported() const { return std::span(checker_.diagnostics).subspan(diagnostics_); }

  /// Takes back the check itself, and so its verdict too. The functions after it change only messages.
  void restore() const {
    checker_.diagnostics.resize(diagnostics_);
    checker_.module->holes.resize(holes_);
    checker_.faults = faults_;
    checker_.reported_errors = errors_;
    checker_.gravity_ = gravity_;
  }

  /// Reports one fault in place of all that has been reported since.
  void replace_by(Diagnostic cause) const {
    revise({std::move(cause)});
    checker_.faults = faults_ + 1;
  }

  /// Changes what has been reported since, and keeps the count of faults. A hole that is left out is
  /// forgotten.
  void revise(std::vector<Diagnostic> revised) const;

 private:
  Checker& checker_;
  std::size_t diagnostics_, holes_, faults_, errors_;
  Gravity gravity_;
};

/// The start of something that may have to be checked again.
class Attempt {
 public:
  explicit Attempt(Checker& checker)
      : start_(checker),
        declaring_(checker.declaring),
        assumptions_(declaring_ == nullptr ? 0 : declaring_->assumptions.size()) {}

  void undo() const {
    start_.restore();
    if (declaring_ != nullptr) declaring_->assumptions.resize(assumptions_);
  }

 private:
  Savepoint start_;
  Entity* declaring_;
  std::size_t assumptions_;
};

/// Whether a diagnostic says that something is wrong, and not only unfinished or doubtful.
inline bool is_fault(const Diagnostic& diagnostic) { return gravity_of(diagnostic) == Gravity::fault; }

}  // namespace pi
