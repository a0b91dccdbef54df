// How text is dressed for the place where it is shown.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pi::render {

enum class Colour : std::uint8_t { none, ansi };

/// What a piece of text is for, which decides its colour.
enum class Ink : std::uint8_t { error, warning, success, margin, emphasis };

struct Style {
  Colour colour = Colour::none;
  std::uint32_t width = 120;  ///< in columns; longer lines of source are cut

  /// `text` is one line.
  std::string paint(Ink ink, std::string_view text) const;
};

/// `text` as one line that is safe to show, cut short with `...` after `most_columns`.
std::string one_line(std::string_view text, std::uint32_t most_columns = 1000);

/// The rows that a screen so wide takes to show `text`, which has no colour.
std::size_t height_of(std::string_view text, std::uint32_t width);

/// "1 error", "2 errors".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace pi::render
