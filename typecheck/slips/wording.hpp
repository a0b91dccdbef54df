// Phrases that several messages use.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "syntax/source.hpp"
#include "syntax/text.hpp"

namespace pi::wording {

inline std::string counted(std::size_t count, std::string_view noun) {
  return count == 0 ? fmt::format("no {}s", noun)
                    : fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// "`a`, `b` and `c`", cut short if there are many.
inline std::string listed(const std::vector<std::string>& items) {
  constexpr std::size_t most = 6;
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i) {
    text += fmt::format("{}`{}`", i == 0 ? "" : i + 1 == items.size() ? " and " : ", ", items[i]);
  }
  return items.size() > most ? text + " and more" : text;
}

/// A part of the source, or `otherwise` if it is too long to stand in a sentence.
inline std::string quoted(const Source& source, Span span, std::string_view otherwise = "...") {
  constexpr std::size_t longest = 40;
  const std::string_view text = source.text(span);
  return text.size() > longest || text.find('\n') != std::string_view::npos ? std::string(otherwise)
                                                                            : printable(text);
}

/// A declaration with its lines joined, cut short if it is long.
inline std::string on_one_line(std::string_view text) {
  constexpr std::size_t longest = 200;
  std::string line;
  for (; !text.empty() && line.size() < longest; text.remove_prefix(first_character(text).size)) {
    const bool is_space = text.front() == ' ' || text.front() == '\n' || text.front() == '\t';
    if (!is_space || !line.ends_with(' '))
      line += is_space ? " " : text.substr(0, first_character(text).size);
  }
  return printable(line) + (text.empty() ? "" : " ...");
}

}  // namespace pi::wording
