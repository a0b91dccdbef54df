#include "app/repl/keyboard.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>

#include "syntax/source.hpp"
#include "syntax/text.hpp"

namespace pi::app {
namespace {

constexpr std::string_view paste_start = "\x1b[200~";
constexpr std::string_view paste_end = "\x1b[201~";

/// Whether `bytes` are only the start of a character.
bool is_cut_short(std::string_view bytes) {
  const auto leading_ones = [](char byte) { return std::countl_one(static_cast<unsigned char>(byte)); };
  const int size = leading_ones(bytes.front());
  return size <= 4 && std::ssize(bytes) < size &&
         std::ranges::all_of(bytes.substr(1), [&](char byte) { return leading_ones(byte) == 1; });
}

}  // namespace

std::optional<Keyboard::Event> Keyboard::take_event() {
  if (unread_.starts_with(paste_start)) {
    const std::size_t end = unread_.find(paste_end);
    if (end == std::string::npos) return std::nullopt;
    const Source pasted("", unread_.substr(paste_start.size(), end - paste_start.size()));
    unread_.erase(0, end + paste_end.size());
    return Event{.kind = Event::Kind::paste, .pasted = printable(pasted.text())};
  }
  if (paste_start.starts_with(unread_) || is_cut_short(unread_)) return std::nullopt;
  const Character key = first_character(unread_);
  unread_.erase(0, key.size);
  return Event{Event::Kind::key, key.code};
}

Keyboard::Event Keyboard::next(HeldSignals& signals) {
  constexpr std::chrono::milliseconds pause_after_escape(50);
  for (;;) {
    if (std::optional<Event> event = take_event()) return std::move(*event);
    const bool may_be_escape_key = unread_ == "\x1b";
    const auto [has_input, signal] = may_be_escape_key ? signals.wait(pause_after_escape) : signals.wait();
    if (signal == SIGINT) unread_.clear();
    if (signal != 0) return {.kind = Event::Kind::signal, .signal = signal};
    if (!has_input) {
      unread_.clear();
      return {Event::Kind::key, U'\x1b'};
    }
    // Keys are read one at a time, as those after this line may be for an editor or the shell.
    std::array<char, 4096> bytes;
    const ssize_t count =
        read(STDIN_FILENO, bytes.data(), unread_.starts_with(paste_start) ? bytes.size() : 1);
    if (count > 0) {
      unread_.append(bytes.data(), static_cast<std::size_t>(count));
    } else if (count == 0 || (errno != EINTR && errno != EAGAIN)) {
      return {Event::Kind::end};
    }
  }
}

bool Keyboard::is_ahead() const {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return !unread_.empty() || poll(&input, 1, 0) > 0;
}

}  // namespace pi::app
