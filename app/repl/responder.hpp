// What the REPL says, and the exit status that this adds up to.
#pragma once

#include "app/cli/reporter.hpp"
#include "app/cli/watcher.hpp"

namespace pi::app {

class Responder {
 public:
  Responder(Console& console, Watcher& watcher);

  /// Whether a person is at both ends. Otherwise the input is a script.
  bool is_interactive() const { return is_interactive_; }
  Reporter& reporter() { return reporter_; }

  /// An answer, which Ctrl-C cuts short.
  void say(std::string_view text);
  void remark(std::string_view text);
  void refuse(std::string_view message, ExitStatus status = ExitStatus::rejected);
  void report(const Findings& diagnostics);
  /// Says that Ctrl-C has stopped something.
  void break_off(std::string_view message);
  /// Counts a failure that has been reported by other means.
  void count(ExitStatus status) { worst_ = std::max(worst_, status); }

  /// Whether a script has been told of a Ctrl-C, which ends it.
  bool has_broken_off() const { return has_broken_off_ && !is_interactive_; }
  ExitStatus worst() const { return worst_; }

 private:
  Console& console_;
  Watcher& watcher_;
  Reporter reporter_;
  bool is_interactive_;
  bool has_broken_off_ = false;
  ExitStatus worst_ = ExitStatus::accepted;
};

}  // namespace pi::app
