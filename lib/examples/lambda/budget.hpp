// A limit on work, since a term may have no normal form.
#pragma once

#include <cstdint>
#include <stdexcept>

namespace lambda {

struct OutOfSteps : std::runtime_error {
  OutOfSteps() : std::runtime_error("the limit on steps was reached") {}
};

/// A step is a beta reduction, or a node of the result.
class Budget {
 public:
  explicit Budget(std::uint64_t steps) : left_(steps) {}

  /// Takes one step, or throws `OutOfSteps`.
  void spend() {
    if (left_ == 0) throw OutOfSteps();
    --left_;
  }

 private:
  std::uint64_t left_;
};

}  // namespace lambda
