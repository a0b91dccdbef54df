// The words and marks of the language.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "syntax/source.hpp"
#include "syntax/symbol.hpp"

namespace pi {

/// `module`, `import` and `fail` are names: they are special only where a declaration starts.
// clang-format off
enum class TokenKind : std::uint8_t {
  name, numeral,
  // Keywords
  type, refl, trustme, printme, data, where, case_, of, let, in, if_, then, else_, subst, by, contra,
  // Marks
  open_paren, close_paren, open_square, close_square, open_brace, close_brace,
  arrow, backslash, bar, colon, comma, dot, equals, semicolon, star, wildcard,
  // Mistakes, which the parser reports when it reaches them
  stray, bad_numeral, unclosed_comment,
  end,
};

/// How a keyword or a mark is written; empty for the other kinds.
constexpr std::string_view spelling(TokenKind kind) {
  constexpr auto spellings = std::to_array<const char*>({
      "", "",
      "Type", "Refl", "TRUSTME", "PRINTME", "data", "where", "case", "of", "let", "in", "if", "then", "else",
      "subst", "by", "contra",
      "(", ")", "[", "]", "{", "}",
      "->", "\\", "|", ":", ",", ".", "=", ";", "*", "_",
      "", "", "",
      ""});
  static_assert(spellings.size() == static_cast<std::size_t>(TokenKind::end) + 1);
  return spellings[static_cast<std::size_t>(kind)];
}
// clang-format on

constexpr bool is_keyword(TokenKind kind) { return kind >= TokenKind::type && kind <= TokenKind::contra; }

/// A set of kinds, written `TokenKind::name | TokenKind::wildcard`.
class TokenSet {
 public:
  constexpr TokenSet(TokenKind kind) : bits(std::uint64_t{1} << static_cast<unsigned>(kind)) {}

  constexpr bool contains(TokenKind kind) const { return ((bits >> static_cast<unsigned>(kind)) & 1) != 0; }

  std::uint64_t bits;  ///< public, so that a set can be a template argument
};

constexpr TokenSet operator|(TokenSet left, TokenSet right) {
  left.bits |= right.bits;
  return left;
}
constexpr TokenSet operator|(TokenKind left, TokenKind right) { return TokenSet(left) | TokenSet(right); }

namespace tokens {
using enum TokenKind;
inline constexpr TokenSet opening = open_paren | open_square | open_brace;
inline constexpr TokenSet closing = close_paren | close_square | close_brace;
inline constexpr TokenSet constants = type | refl | trustme | printme;
inline constexpr TokenSet compound_starts =
    numeral | constants | opening | backslash | let | if_ | case_ | subst | contra;
inline constexpr TokenSet term_starts = name | compound_starts;
}  // namespace tokens

struct Token {
  Span span;
  Symbol name;  ///< of a `TokenKind::name`; otherwise `_`
  /// For the layout rule: from 1, with tab stops, and one column for a letter however wide. The end has 0.
  std::uint32_t column = 0;
  TokenKind kind = TokenKind::end;
};

}  // namespace pi
