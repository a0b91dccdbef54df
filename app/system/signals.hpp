// The signals that a REPL minds while it waits for input.
#pragma once

#include <chrono>
#include <csignal>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include "app/system/interrupts.hpp"

namespace pi::app {

/// While it lasts, Ctrl-C and the given signals arrive only in `wait`, so that none slips in just before it.
/// One that the process ignores stays ignored.
class HeldSignals {
 public:
  explicit HeldSignals(std::initializer_list<int> signals);
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();

  struct Wakening {
    bool has_input = false;
    int signal = 0;  ///< with neither, the time is up
  };

  /// Waits for standard input or a signal. A Ctrl-C is reported until it is taken.
  Wakening wait(std::optional<std::chrono::milliseconds> patience = std::nullopt);

  /// Lets the signal do what it would have done: end the process, or stop it for a while.
  static void suffer(int signal);

 private:
  sigset_t outer_mask_{};
  std::vector<std::pair<int, struct sigaction>> outer_actions_;
};

}  // namespace pi::app
