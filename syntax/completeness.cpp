// Whether an entry of the REPL is finished, judged by its tokens.
#include <algorithm>

#include "syntax/lexer.hpp"

namespace pi {
namespace {

using enum TokenKind;

/// The token that has to come, sooner or later, after one of this kind.
std::optional<TokenKind> partner(TokenKind kind) {
  switch (kind) {
    case open_paren: return close_paren;
    case open_square: return close_square;
    case open_brace: return close_brace;
    case backslash: return dot;
    case let: return in;
    case if_: return then;
    case then: return else_;
    case case_: return of;
    case subst: return by;
    case data: return where;
    default: return std::nullopt;
  }
}

}  // namespace

Completeness completeness(const Source& entry) {
  constexpr TokenSet hopeless_unless_awaited = tokens::closing | in | then | else_ | by | stray | bad_numeral;
  constexpr TokenSet last_of_a_term =
      name | wildcard | numeral | tokens::constants | tokens::closing | semicolon;
  Symbols symbols;
  const std::vector<Token> tokens = lex(entry, symbols).tokens;
  if (tokens.size() == 1) return Completeness::complete;

  std::vector<TokenKind> awaited;
  bool in_block = false;
  for (const Token* token = tokens.data(); token->kind != end; ++token) {
    if (!awaited.empty() && awaited.back() == token->kind) {
      awaited.pop_back();
    } else if (hopeless_unless_awaited.contains(token->kind)) {
      return Completeness::complete;
    }
    if (const auto next = partner(token->kind)) awaited.push_back(*next);
    if ((of | where).contains(token->kind) && awaited.empty() && token[1].kind != open_brace) in_block = true;
  }
  if (!awaited.empty() || !last_of_a_term.contains(tokens.end()[-2].kind)) return Completeness::incomplete;
  return in_block ? Completeness::open_block : Completeness::complete;
}

}  // namespace pi
