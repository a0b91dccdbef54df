// The ways into the grammar. Boost.Spirit stays behind them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "syntax/parser/look_ahead.hpp"
#include "syntax/parser/tree_builder.hpp"

namespace pi::detail {

/// The layout rule: an item of a block reaches as far as its tokens stand right of the block's column.
struct Layout {
  std::uint32_t column = 0;
  const Token* item_start = nullptr;

  bool admits(const Token& token) const { return token.column > column || &token == item_start; }
};

/// What the rules share. After a failure it is as it was at the point of failure.
struct ParserState {
  TreeBuilder builder;
  std::uint32_t max_nesting;
  std::uint32_t nesting = 0;
  std::uint32_t declaration_column = 0;
  Layout layout;
  std::optional<LookAhead> implicit;   ///< in that dialect only
  const Token* end_of_type = nullptr;  ///< the `=` of the `let x : A = ...` whose type is being read
};

/// Where and why a parse stopped.
struct Failure {
  enum class Cause : std::uint8_t { unexpected_token, too_deep, out_of_stack };

  const Token* found;
  std::string expected;  ///< "a term", "`)`", ...
  Cause cause = Cause::unexpected_token;
};

/// Descriptions that the error messages know more about.
namespace expectation {
inline constexpr const char* term = "a term";
inline constexpr const char* pattern = "a pattern";
inline constexpr const char* name = "a name";
inline constexpr const char* declaration = "a declaration";
inline constexpr const char* colon_or_equals = "`:` or `=`";
inline constexpr const char* declaration_end = "the end of the declaration";
}  // namespace expectation

/// Whether `token` is `module`, `import` or `fail` as a keyword, given that a declaration could start there.
inline bool is_soft_keyword(const Token* token, std::string_view word) {
  return token->name.text() == word && !(TokenKind::colon | TokenKind::equals).contains(token[1].kind);
}

/// Whether the tokens from here on read as the start of a declaration or an import, and as no pattern.
inline bool looks_like_declaration(const Token* token) {
  using enum TokenKind;
  if (token->kind != name) return token->kind == data;
  if (token->name.text() == "import" && token[1].kind == name && token[2].column <= token->column)
    return true;
  // The names may be `fail`, or the parameters that a definition must not have.
  const Token* next = token + 1;
  while ((name | wildcard).contains(next->kind) && next->column > token->column) ++next;
  return (colon | equals).contains(next->kind) || (next->kind == data && next->column > token->column);
}

/// Each matches its rule from `next` on, moves `next` past the match, and leaves the tree in the builder.
std::optional<Failure> match_term(const Token*& next, ParserState& state);
std::optional<Failure> match_declaration(const Token*& next, ParserState& state);

}  // namespace pi::detail
