#include "app/render/style.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "syntax/text.hpp"

namespace pi::render {
namespace {

std::string_view ansi_code(Ink ink) {
  switch (ink) {
    case Ink::error: return "1;31";
    case Ink::warning: return "1;33";
    case Ink::success: return "1;32";
    case Ink::margin: return "1;34";
    case Ink::emphasis: break;
  }
  return "1";
}

}  // namespace

std::string Style::paint(Ink ink, std::string_view text) const {
  if (colour == Colour::none || text.empty()) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", ansi_code(ink), text);
}

std::string one_line(std::string_view text, std::uint32_t most_columns) {
  std::string line;
  for (std::uint32_t columns = 0; !text.empty();) {
    const Character next = first_character(text);
    columns += std::max(display_width(next.code), 1U);
    if (columns > most_columns) return line + "...";
    const bool is_space = next.code == '\t' || next.code == '\n';
    append_utf8(line, is_space ? U' ' : is_control(next.code) ? replacement_character : next.code);
    text.remove_prefix(next.size);
  }
  return line;
}

std::size_t height_of(std::string_view text, std::uint32_t width) {
  std::size_t rows = 0;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    rows += 1 + ((std::max(column_after(line), 2U) - 2) / width);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return rows;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace pi::render
