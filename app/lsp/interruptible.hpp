// Abandoning a check that is no longer wanted.
#pragma once

#include <exception>
#include <functional>
#include <utility>

#include "typecheck/observer.hpp"

namespace pi::lsp {

/// Asked again and again during a check. False abandons it.
using ShouldGoOn = std::function<bool()>;

/// Thrown in place of the result of a check that was told not to go on.
struct Abandoned : std::exception {};

class Interruptible : public Observer {
 public:
  explicit Interruptible(ShouldGoOn should_go_on) : should_go_on_(std::move(should_go_on)) {}

  bool should_go_on() override {
    was_stopped_ = was_stopped_ || (should_go_on_ && !should_go_on_());
    return !was_stopped_;
  }

  /// Ends the check, and throws if it was abandoned. Later work in its workspace is not interrupted.
  void finish() {
    should_go_on_ = nullptr;
    if (was_stopped_) throw Abandoned();
  }

 private:
  ShouldGoOn should_go_on_;
  bool was_stopped_ = false;
};

}  // namespace pi::lsp
