// The bytes that a terminal sends, as keys and pasted texts.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "app/system/signals.hpp"

namespace pi::app {

class Keyboard {
 public:
  struct Event {
    enum class Kind : std::uint8_t { key, paste, signal, end };

    Kind kind;
    char32_t key = 0;
    std::string pasted;  ///< with `\n` line ends, and no other controls but tabs
    int signal = 0;
  };

  Event next(HeldSignals& signals);

  /// Whether more has been sent than has been read.
  bool is_ahead() const;

 private:
  std::optional<Event> take_event();

  std::string unread_;
};

}  // namespace pi::app
