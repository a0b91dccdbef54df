// The kernel's host: it counts the kernel's steps against the limits, and runs long closed computations for
// it.
#pragma once

#include "typecheck/kernel/meter.hpp"
#include "typecheck/safety/erasure.hpp"

namespace pi::safety {

class Door final : public kernel::Host {
 public:
  explicit Door(Checker& checker) : checker_(checker), erasure_(checker) {}

  /// For the next group, whose elaboration took so many steps. No honest question needs many more.
  void expect(std::uint64_t steps);

  bool may_take(kernel::Steps steps) override;
  std::optional<kernel::Value> evaluate(const kernel::Value& term, kernel::Equations& equations) override;

 private:
  Checker& checker_;
  Erasure erasure_;
  // What may still be spent on questions that get no answer
  std::size_t nodes_left_ = 0;
  std::uint64_t steps_left_ = 0;
};

}  // namespace pi::safety
