#include "syntax/lexer.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <charconv>
#include <utility>

#include "syntax/text.hpp"

namespace pi {
namespace {

using enum TokenKind;

constexpr unsigned char byte(char letter) { return static_cast<unsigned char>(letter); }
constexpr bool is_ascii(char letter) { return byte(letter) < 0x80; }
constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_letter(char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z'; }

constexpr auto ascii_continues_name = [] {
  std::array<bool, 256> table{};
  for (char letter = ' '; letter <= '~'; ++letter) {
    table[byte(letter)] = is_letter(letter) || is_digit(letter) || letter == '_' || letter == '\'';
  }
  return table;
}();

/// The token that an ASCII character starts, where that character alone tells; otherwise `stray`.
constexpr auto kind_started_by = [] {
  std::array<TokenKind, 256> table{};
  table.fill(stray);
  for (char letter = ' '; letter <= '~'; ++letter) {
    if (is_letter(letter)) table[byte(letter)] = name;
  }
  for (const TokenKind kind : {open_paren, close_paren, open_square, close_square, close_brace, backslash,
                               bar, colon, comma, dot, equals, semicolon, star}) {
    table[byte(spelling(kind).front())] = kind;
  }
  return table;
}();

utf8proc_category_t category(char32_t code) { return utf8proc_category(static_cast<utf8proc_int32_t>(code)); }
bool starts_name(char32_t code) {
  return category(code) >= UTF8PROC_CATEGORY_LU && category(code) <= UTF8PROC_CATEGORY_LO;
}
/// Letters, accents and numbers, subscripts among them.
bool continues_name(char32_t code) {
  if (code < 0x80) return ascii_continues_name[code];
  return category(code) >= UTF8PROC_CATEGORY_LU && category(code) <= UTF8PROC_CATEGORY_NO;
}

int base_of(std::string_view numeral) {
  if (numeral.size() < 2 || numeral[0] != '0') return 10;
  if (numeral[1] == 'x' || numeral[1] == 'X') return 16;
  return numeral[1] == 'o' || numeral[1] == 'O' ? 8 : 10;
}

/// Each `scan_` function takes the start of something, and returns its end.
/// The zero byte after a `Source`'s text stops every scan, so that they need not compare with `end_`.
class Lexer {
 public:
  Lexer(const Source& source, Symbols& symbols)
      : begin_(source.text().data()), end_(begin_ + source.text().size()), symbols_(symbols) {
    constexpr std::size_t most_reserved = std::size_t{1} << 20;
    constexpr std::size_t usual_comments = 32;
    result_.tokens.reserve(std::min((source.text().size() / 2) + 2, most_reserved));
    result_.comments.reserve(usual_comments);
  }

  [[gnu::flatten]] Lexed run() && {
    for (const char* next = begin_;;) {
      next += *next == ' ' ? 1 : 0;  // the commonest gap, without a branch
      const TokenKind kind = kind_started_by[byte(*next)];
      if (kind == name) {
        next = scan_name(next);
      } else if (kind != stray) {
        emit_at(offset(next++), 1, kind, {});
      } else if (*next == ' ') {
        while (*++next == ' ') {
        }
      } else if (next != end_) {
        next = scan_other(next);
      } else {
        break;
      }
    }
    result_.tokens.push_back({.span = span(end_, end_)});
    return std::move(result_);
  }

 private:
  std::uint32_t offset(const char* place) const { return static_cast<std::uint32_t>(place - begin_); }
  Span span(const char* first, const char* last) const { return {offset(first), offset(last)}; }
  Character character_at(const char* place) const { return first_character({place, end_}); }

  std::uint32_t column(const char* place) const { return offset(place) + column_minus_offset_; }
  void set_column(const char* place, std::uint32_t column) { column_minus_offset_ = column - offset(place); }

  const char* emit(TokenKind kind, const char* first, const char* last, Symbol symbol = {}) {
    emit_at(offset(first), static_cast<std::uint32_t>(last - first), kind, symbol);
    return last;
  }

  void emit_at(std::uint32_t begin, std::uint32_t size, TokenKind kind, Symbol symbol) {
    const Token token{{begin, begin + size}, symbol, begin + column_minus_offset_, kind};
    result_.tokens.push_back(token);
  }

  /// Keeps the column right across one character that may not be one byte and one column.
  const char* scan_character(const char* first) {
    const Character character = character_at(first);
    const char* last = first + character.size;
    if (character.code == '\n') {
      set_column(last, 1);
    } else if (character.code == '\t') {
      set_column(last, next_tab_stop(column(first)));
    } else {
      set_column(last, column(first) + std::min(display_width(character.code), 1U));
    }
    return last;
  }

  const char* scan_name(const char* first) {
    const char* last = first + 1;
    Digest digest;
    digest.add(*first);
    std::size_t letter = byte(*last);
    for (; ascii_continues_name[letter]; letter = byte(*++last)) digest.add(static_cast<char>(letter));
    if (letter >= 0x80) [[unlikely]] {
      if (continues_name(character_at(last).code)) return scan_unicode_name(first);
    }
    const Symbol::Entry& word = symbols_.entry_for({first, last}, digest);
    return emit(word.kind, first, last, word.kind == name ? Symbol(word) : Symbol());
  }

  const char* end_of_word(const char* next) const {
    for (;;) {
      while (ascii_continues_name[byte(*next)]) ++next;
      if (is_ascii(*next)) return next;
      const Character character = character_at(next);
      if (!continues_name(character.code)) return next;
      next += character.size;
    }
  }

  [[gnu::noinline]] const char* scan_unicode_name(const char* first) {
    const char* last = end_of_word(first);
    Symbol& symbol = unicode_names_[{first, last}];
    if (symbol.is_wildcard()) symbol = symbols_.intern(composed({first, last}));
    const auto letters =
        std::ranges::count_if(symbol.text(), [](char part) { return (part & 0xC0) != 0x80; });
    emit(name, first, last, symbol);
    set_column(last, column(first) + static_cast<std::uint32_t>(letters));
    return last;
  }

  [[gnu::noinline]] const char* scan_numeral(const char* first) {
    const int base = base_of({first, end_});
    const auto is_hex_letter = [](char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'f'; };
    const char* last = base == 10 ? first : first + 2;
    while (is_digit(*last) || (base == 16 && is_hex_letter(*last))) ++last;
    return emit(numeral_value({first, last}) ? numeral : bad_numeral, first, last);
  }

  const char* scan_line_comment(const char* first) {
    const std::string_view rest(first, end_);
    const char* last = first + std::min(rest.find('\n'), rest.size());
    result_.comments.push_back(span(first, last));
    return last;
  }

  [[gnu::noinline]] const char* scan_block_comment(const char* first) {
    const std::uint32_t first_column = column(first);
    std::size_t depth = 0;
    for (const char* next = first; next != end_;) {
      if (next[0] == '{' && next[1] == '-') {
        ++depth;
        next += 2;
      } else if (next[0] == '-' && next[1] == '}') {
        next += 2;
        if (--depth > 0) continue;
        result_.comments.push_back(span(first, next));
        return next;
      } else {
        next = *next >= ' ' && is_ascii(*next) ? next + 1 : scan_character(next);
      }
    }
    set_column(first, first_column);
    return emit(unclosed_comment, first, end_);
  }

  const char* scan_other(const char* first) {
    switch (*first) {
      case '\n': set_column(first + 1, 1); return first + 1;
      case '\t':
      case '\f':
      case '\v': return scan_character(first);
      case '{': return first[1] == '-' ? scan_block_comment(first) : emit(open_brace, first, first + 1);
      case '-':
        if (first[1] == '>') return emit(arrow, first, first + 2);
        if (first[1] == '-') return scan_line_comment(first);
        return emit(stray, first, first + (first[1] == '}' ? 2 : 1));
      case '_':
        // To read `_x` as `_ x` would bind two variables where one was meant.
        return is_letter(first[1]) ? emit(stray, first, end_of_word(first))
                                   : emit(wildcard, first, first + 1);
      default: return is_digit(*first) ? scan_numeral(first) : scan_unusual(first);
    }
  }

  [[gnu::noinline]] const char* scan_unusual(const char* first) {
    const Character character = character_at(first);
    if (starts_name(character.code)) return scan_unicode_name(first);
    if (category(character.code) != UTF8PROC_CATEGORY_ZS) {
      emit(character.code == U'→' ? arrow : stray, first, first + character.size);
    }
    return scan_character(first);
  }

  const char* begin_;
  const char* end_;
  Symbols& symbols_;
  std::uint32_t column_minus_offset_ = 1;  // modulo 2^32; constant along a run of plain ASCII
  Lexed result_;
  boost::unordered_flat_map<std::string_view, Symbol> unicode_names_;  // composing a name is slow
};

}  // namespace

Lexed lex(const Source& source, Symbols& symbols) { return Lexer(source, symbols).run(); }

std::optional<std::uint64_t> numeral_value(std::string_view text) {
  const int base = base_of(text);
  if (base != 10) text.remove_prefix(2);
  std::uint64_t value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (error != std::errc() || stop != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace pi
