// The observer of a check on behalf of the command: progress, Ctrl-C and statistics.
#pragma once

#include <chrono>

#include "app/cli/statistics.hpp"
#include "app/system/console.hpp"

namespace pi::app {

class Watcher final : public Observer {
 public:
  /// Progress is shown only if `terminal` is one. `stopwatch` may be null.
  explicit Watcher(Stream& terminal, Stopwatch* stopwatch = nullptr);

  /// Whether it has anything to do besides minding Ctrl-C.
  bool has_work() const { return shows_progress_ || stopwatch_ != nullptr; }

  /// Wipes the line of progress, and starts counting the first second again.
  void rest();

  bool should_go_on() override;
  void begin_phase(Phase phase) override;
  void begin_declaration(const Location& name) override;
  void end_declaration(std::uint64_t steps) override;

 private:
  using Clock = std::chrono::steady_clock;

  void show_progress();

  Stream& terminal_;
  Stopwatch* stopwatch_;
  bool shows_progress_;
  bool has_shown_ = false;
  Location declaration_;
  Clock::time_point start_;  // of the first work since `rest`
  Clock::time_point next_update_;
};

}  // namespace pi::app
