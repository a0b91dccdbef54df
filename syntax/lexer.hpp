// Text to tokens.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "syntax/token.hpp"

namespace pi {

/// A text, cut up.
struct Lexed {
  std::vector<Token> tokens;   ///< the last one is `TokenKind::end`
  std::vector<Span> comments;  ///< in order, pragmas too; a `--` comment stops before its line end
};

/// Never fails: what is not of the language becomes a token of a kind that no rule takes.
/// Tokens carry their columns, and the parser applies the layout rule to them.
Lexed lex(const Source& source, Symbols& symbols);

/// The value of a decimal, `0x` or `0o` numeral, unless it has no digits or exceeds 64 bits.
std::optional<std::uint64_t> numeral_value(std::string_view text);

enum class Completeness : std::uint8_t {
  complete,    ///< whole, or wrong in a way that more text cannot mend
  open_block,  ///< whole, but a further line could add a branch or a constructor
  incomplete,  ///< stops inside a comment, a bracket or a form, or right after `of` or `where`
};

/// Whether a REPL should ask for another line.
Completeness completeness(const Source& entry);

}  // namespace pi
