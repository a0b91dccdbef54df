#include "app/repl/responder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "app/repl/state.hpp"
#include "syntax/text.hpp"

namespace pi::app {

Responder::Responder(Console& console, Watcher& watcher)
    : console_(console),
      watcher_(watcher),
      reporter_(console, Format::text),
      is_interactive_(isatty(STDIN_FILENO) != 0 && console.out.is_terminal()) {}

void Responder::say(std::string_view text) {
  watcher_.rest();
  if (console_.out.write_until_interrupted(printable(text))) return;
  if (is_interactive_) return console_.out.write("\nInterrupted.\n");
  break_off("interrupted");
}

void Responder::remark(std::string_view text) {
  watcher_.rest();
  console_.err.write(printable(text) + '\n');
}

void Responder::refuse(std::string_view message, ExitStatus status) {
  watcher_.rest();
  console_.err.write(fmt::format("{} {}\n", console_.err.style().paint(render::Ink::error, "error:"),
                                 render::one_line(message)));
  count(status);
}

void Responder::report(const Findings& diagnostics) {
  watcher_.rest();
  if (std::ranges::any_of(diagnostics, is_mistake)) count(status_of(diagnostics));
  has_broken_off_ |= std::ranges::any_of(diagnostics, is_interruption);
  std::vector<Diagnostic> shown(diagnostics.begin(), diagnostics.end());
  const bool was_interrupted = is_interactive_ && std::erase_if(shown, is_interruption) != 0;
  reporter_.diagnostics(shown);
  if (was_interrupted) console_.out.write("\rInterrupted.\n");  // over the echo of Ctrl-C
}

void Responder::break_off(std::string_view message) {
  refuse(message, ExitStatus::limit_reached);
  has_broken_off_ = true;
}

}  // namespace pi::app
