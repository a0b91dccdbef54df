#include "syntax/text.hpp"

#include <utf8proc.h>

#include <cctype>

#include <array>
#include <cstdlib>
#include <memory>
#include <new>

namespace pi {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

[[gnu::noinline]] Character first_long_character(std::string_view text) {
  utf8proc_int32_t code = 0;
  const auto size = utf8proc_iterate(bytes_of(text), std::ssize(text), &code);
  if (size <= 0) return {replacement_character, 1};
  return {static_cast<char32_t>(code), static_cast<std::uint32_t>(size)};
}

[[gnu::noinline]] void append_long_character(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

}  // namespace

Character first_character(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  return first < 0x80 ? Character{first, 1} : first_long_character(text);
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  append_long_character(text, code);
}

bool is_control(char32_t code) {
  const bool separates_or_redirects =
      (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || separates_or_redirects;
}

std::uint32_t display_width(char32_t code) {
  if (code < 0x80 || is_control(code)) return 1;
  // The vowels and final consonants of decomposed Hangul join the syllable before them.
  if (code >= 0x1160 && code <= 0x11FF) return 0;
  return static_cast<std::uint32_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
}

std::uint32_t column_after(std::string_view text, std::uint32_t column) {
  while (!text.empty()) {
    const Character next = first_character(text);
    column = next.code == '\t' ? next_tab_stop(column) : column + display_width(next.code);
    text.remove_prefix(next.size);
  }
  return column;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const Character next = first_character(text);
    const bool hidden = is_control(next.code) && next.code != '\t' && next.code != '\n';
    append_utf8(shown, hidden ? replacement_character : next.code);
    text.remove_prefix(next.size);
  }
  return shown;
}

std::string composed(std::string_view text) {
  utf8proc_uint8_t* bytes = nullptr;
  const auto size = utf8proc_map(bytes_of(text), std::ssize(text), &bytes,
                                 static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(bytes, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size < 0 ? printable(text) : std::string(bytes, bytes + size);
}

bool has_word(std::string_view text, std::string_view word) {
  const auto is_in_name = [&](std::size_t at) {
    return at < text.size() &&
           (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_' || text[at] == '\'');
  };
  for (std::size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    if ((at == 0 || !is_in_name(at - 1)) && !is_in_name(at + word.size())) return true;
  }
  return false;
}

}  // namespace pi
