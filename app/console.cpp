#include "app/console.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

namespace pi::app {

void Stream::write(std::string_view text) {
  while (!text.empty() && failure_ == 0) {
    const ssize_t count = ::write(descriptor_, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd room{descriptor_, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      failure_ = errno;
    }
  }
}

bool Stream::is_terminal() const { return isatty(descriptor_) != 0; }

bool Stream::is_capable_terminal() const { return is_terminal() && environment("TERM") != "dumb"; }

render::Style Stream::style() const {
  render::Style style;
  if (!is_capable_terminal()) return style;
  if (environment("NO_COLOR").empty()) style.colour = render::Colour::ansi;
  winsize size{};
  if (ioctl(descriptor_, TIOCGWINSZ, &size) == 0 && size.ws_col != 0) style.width = size.ws_col;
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
