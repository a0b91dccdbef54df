#include "app/system/console.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "app/platform/platform.hpp"
#include "app/system/interrupts.hpp"

namespace pi::app {

std::string_view Stream::write_some(std::string_view text) {
  const ssize_t count = ::write(descriptor_, text.data(), text.size());
  if (count >= 0) return text.substr(static_cast<std::size_t>(count));
  if (errno == EAGAIN) {
    pollfd room{descriptor_, POLLOUT, 0};
    poll(&room, 1, -1);
  } else if (errno != EINTR) {
    failure_ = errno;
  }
  return text;
}

void Stream::write(std::string_view text) {
  while (!text.empty() && failure_ == 0) text = write_some(text);
}

bool Stream::write_until_interrupted(std::string_view text) {
  constexpr std::size_t most_at_once = 4096;
  while (!text.empty() && failure_ == 0) {
    if (is_interrupted()) return false;
    const std::string_view part = text.substr(0, most_at_once);
    text.remove_prefix(part.size() - write_some(part).size());
  }
  return true;
}

bool Stream::is_terminal() const { return isatty(descriptor_) != 0; }

bool Stream::is_capable_terminal() const { return is_terminal() && environment("TERM") != "dumb"; }

render::Style Stream::style() const {
  render::Style style;
  if (!is_capable_terminal()) return style;
  if (environment("NO_COLOR").empty()) style.colour = render::Colour::ansi;
  if (const unsigned width = platform::terminal_width(descriptor_); width != 0) style.width = width;
  return style;
}

void Console::complain(std::string_view message) {
  err.write(fmt::format("pi-forall: {} {}\n", err.style().paint(render::Ink::error, "error:"),
                        render::one_line(message)));
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace pi::app
