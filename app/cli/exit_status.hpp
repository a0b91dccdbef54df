// What the command tells the shell.
#pragma once

#include <cstdint>

namespace pi::app {

/// Of several, the greatest counts.
enum class ExitStatus : std::uint8_t { accepted = 0, rejected = 1, bad_usage = 2, limit_reached = 3 };

}  // namespace pi::app
