// Counting steps. Reduction need not end, so all that reduces runs on an allowance.
#pragma once

#include "typecheck/kernel/term.hpp"

namespace pi::kernel {

class Equations;

using Steps = std::uint64_t;

/// All that the kernel asks of the program around it.
class Host {
 public:
  virtual bool may_take(Steps steps) = 0;
  /// The one door, which is trusted: the value of a closed term as a tree of constructors, or nothing.
  virtual std::optional<Value> evaluate(const Value& term, Equations& equations) = 0;

 protected:
  ~Host() = default;
};

/// Thrown when the host allows no more steps.
struct GaveUp : std::exception {};

/// Gives a variable another value for as long as it lasts.
template <class T> class Temporarily {
 public:
  Temporarily(T& variable, std::type_identity_t<T> value)
      : variable_(variable), outer_(std::exchange(variable, std::move(value))) {}
  Temporarily(const Temporarily&) = delete;
  Temporarily& operator=(const Temporarily&) = delete;
  ~Temporarily() { variable_ = std::move(outer_); }

 private:
  T& variable_;
  T outer_;
};

/// Once an allowance is spent, every term counts as stuck and no two as equal. That proves nothing false.
class Meter {
 public:
  explicit Meter(Host& host) : host_(host) {}

  /// False if the allowance is spent.
  bool step() {
    if (is_spent()) return false;
    if (++steps_ % stride == 0 && !host_.may_take(stride)) throw GaveUp();
    return true;
  }

  bool is_spent() const { return steps_ >= deadline_; }
  Steps steps() const { return steps_; }
  Steps left() const { return deadline_ - steps_; }

  template <class Work> auto within(Steps allowance, Work work) {
    const Temporarily deadline(deadline_, steps_ + std::min(allowance, left()));
    return work();
  }

 private:
  static constexpr Steps stride = 256;

  Host& host_;
  Steps steps_ = 0;
  Steps deadline_ = UINT64_MAX;
};

}  // namespace pi::kernel
