#include "app/repl/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "app/render/style.hpp"
#include "syntax/lexer.hpp"
#include "syntax/print.hpp"
#include "syntax/text.hpp"

namespace pi::app {

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
  return text.substr(0, text.find_last_not_of(space) + 1);
}

std::string_view without_comments(std::string_view text) {
  Symbols symbols;
  const Source source("", std::string(text));
  if (source.text() != text) return text;  // decoding has moved the offsets
  const std::vector<Token> tokens = lex(source, symbols).tokens;
  if (tokens.size() == 1) return {};
  return text.substr(0, tokens.end()[-2].span.end).substr(tokens.front().span.begin);
}

std::string_view last_name(std::string_view text) {
  const auto ends_name = [](unsigned char c) {
    return c < 0x80 && std::isalnum(c) == 0 && c != '_' && c != '\'';
  };
  return {std::ranges::find_if(text | std::views::reverse, ends_name).base(), text.end()};
}

std::string typing(std::string_view term, std::string_view type) {
  std::string text = fmt::format("{} : {}", term, type);
  if (text.find('\n') == std::string::npos && column_after(text) <= default_width + 1) return text;
  text = fmt::format("{}\n  : ", term);
  for (const char c : type) {
    text += c;
    if (c == '\n') text += "    ";
  }
  return text;
}

std::string in_columns(const std::vector<std::string>& words, std::uint32_t width) {
  constexpr std::size_t most_rows = 20;
  std::uint32_t cell = 1;
  for (const std::string& word : words) cell = std::max(cell, column_after(word) + 1);
  const std::size_t in_a_row = std::max(width / cell, 1U);
  const std::size_t shown = std::min(words.size(), in_a_row * most_rows);
  std::string table;
  for (std::size_t i = 0; i < shown; ++i) {
    const std::string word = render::one_line(words[i]);
    const bool ends_row = (i + 1) % in_a_row == 0 || i + 1 == shown;
    table += word + (ends_row ? "\n" : std::string(cell - std::min(cell, column_after(word) - 1), ' '));
  }
  return shown == words.size() ? table : table + fmt::format("and {} more\n", words.size() - shown);
}

}  // namespace pi::app
