#include "app/cli/watcher.hpp"

#include <fmt/core.h>

#include "app/render/excerpt.hpp"
#include "app/system/interrupts.hpp"

namespace pi::app {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view wipe_line = "\r\x1b[K";

}  // namespace

Watcher::Watcher(Stream& terminal, Stopwatch* stopwatch)
    : terminal_(terminal), stopwatch_(stopwatch), shows_progress_(terminal.is_capable_terminal()) {}

void Watcher::rest() {
  if (std::exchange(has_shown_, false)) terminal_.write(wipe_line);
  start_ = {};
  declaration_ = {};
}

bool Watcher::should_go_on() {
  if (shows_progress_) show_progress();
  return !is_interrupted();
}

void Watcher::show_progress() {
  const Clock::time_point now = Clock::now();
  if (start_ == Clock::time_point()) {
    start_ = now;
    next_update_ = now + 1s;
  }
  if (now < next_update_) return;
  next_update_ = now + 200ms;
  std::string line = fmt::format("[{} s] ", (now - start_) / 1s);
  if (!declaration_.source) {
    line += "working";
  } else {
    const std::string_view name = declaration_.source->text(declaration_.span);
    line += fmt::format("checking {} at {}", name.empty() ? "the declaration" : fmt::format("`{}`", name),
                        render::place(declaration_));
  }
  // A line that wrapped could not be wiped.
  terminal_.write(std::string(wipe_line) + render::one_line(line, std::max(terminal_.style().width, 8U) - 4));
  has_shown_ = true;
}

void Watcher::begin_phase(Phase phase) {
  if (stopwatch_ != nullptr) stopwatch_->begin_phase(phase);
}

void Watcher::begin_declaration(const Location& name) {
  declaration_ = name;
  if (stopwatch_ != nullptr) stopwatch_->begin_declaration(name);
}

void Watcher::end_declaration(std::uint64_t steps) {
  if (stopwatch_ != nullptr) stopwatch_->end_declaration(steps);
}

}  // namespace pi::app
