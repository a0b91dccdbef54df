// UTF-8: its characters, their widths, and what is safe to show.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pi {

inline constexpr std::uint32_t tab_width = 8;
inline constexpr char32_t replacement_character = 0xFFFD;

/// One character of a text. A byte that is not UTF-8 counts as a replacement character of size 1.
struct Character {
  char32_t code;
  std::uint32_t size;  ///< in bytes

  bool is_valid() const { return code != replacement_character || size != 1; }
};

/// The first character of `text`, which is not empty.
Character first_character(std::string_view text);

void append_utf8(std::string& text, char32_t code);

/// Whether a terminal would act on the character: a control code or a change of writing direction.
bool is_control(char32_t code);

/// Whether a name starts with one of `A` to `Z`. That means nothing to the language, but much to its users.
constexpr bool is_capitalised(std::string_view name) {
  return !name.empty() && name.front() >= 'A' && name.front() <= 'Z';
}

/// Whether `word` stands in `text`, and not as part of a longer name.
bool has_word(std::string_view text, std::string_view word);

/// The cells that a character takes once `printable`: 0 for an accent, 2 for a wide character.
std::uint32_t display_width(char32_t code);

/// The column of the next tab stop. Columns count from 1.
constexpr std::uint32_t next_tab_stop(std::uint32_t column) {
  return column + tab_width - ((column - 1) % tab_width);
}

/// The column that a terminal reaches when it shows `text`, a part of one line, from `column` on.
std::uint32_t column_after(std::string_view text, std::uint32_t column = 1);

/// Valid UTF-8 with the same columns: U+FFFD stands for each bad byte and each control but tab and newline.
std::string printable(std::string_view text);

/// Valid UTF-8 in Normalization Form C, in which an accented letter has one spelling.
std::string composed(std::string_view text);

}  // namespace pi
