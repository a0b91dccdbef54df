// Taking back what a check has reported.
#pragma once

#include "typecheck/checker.hpp"

namespace pi {

/// A point in a check that what has been reported since can be taken back to.
class Savepoint {
 public:
  explicit Savepoint(Checker& checker)
      : checker_(checker),
        declaring_(checker.declaring),
        assumptions_(declaring_ == nullptr ? 0 : declaring_->assumptions.size()),
        diagnostics_(checker.diagnostics.size()),
        holes_(checker.module->holes.size()),
        faults_(checker.faults),
        errors_(checker.reported_errors) {}

  bool has_fault() const { return checker_.faults != faults_; }
  bool has_hole() const { return checker_.module->holes.size() != holes_; }
  bool is_rejected() const { return has_fault() || checker_.reported_errors != errors_; }

  void restore() const {
    if (declaring_ != nullptr) declaring_->assumptions.resize(assumptions_);
    checker_.diagnostics.resize(diagnostics_);
    checker_.module->holes.resize(holes_);
    checker_.faults = faults_;
    checker_.reported_errors = errors_;
  }

 private:
  Checker& checker_;
  Entity* declaring_;
  std::size_t assumptions_, diagnostics_, holes_, faults_, errors_;
};

}  // namespace pi
