#include "syntax/parser/look_ahead.hpp"

namespace pi::detail {

LookAhead::LookAhead(std::span<const Token> tokens) : first_(tokens.data()), skips_(tokens.size()) {
  const auto last = static_cast<std::uint32_t>(tokens.size() - 1);
  std::vector<std::uint32_t> open;
  for (std::uint32_t i = 0; i < last; ++i) {
    if (!(tokens::opening | tokens::closing).contains(tokens[i].kind)) continue;
    if (tokens::opening.contains(tokens[i].kind)) {
      skips_[open.emplace_back(i)] = last;
    } else if (!open.empty()) {
      skips_[open.back()] = i + 1;
      open.pop_back();
    }
  }
}

bool LookAhead::starts_group(const Token* next) {
  constexpr TokenSet bindable = TokenKind::name | TokenKind::wildcard;
  if (!(TokenKind::open_paren | TokenKind::open_square).contains(next->kind) ||
      !bindable.contains(next[1].kind))
    return false;
  for (++next; bindable.contains(next->kind);) ++next;
  return next->kind == TokenKind::colon;
}

bool LookAhead::starts_function_type(const Token* next) const {
  if (!starts_group(next)) return false;
  do next = after(next);
  while (starts_group(next));
  return next->kind == TokenKind::arrow;
}

const Token* LookAhead::first_equals(const Token* next) const {
  while (!(tokens::closing | TokenKind::equals | TokenKind::in | TokenKind::end).contains(next->kind))
    next = after(next);
  return next;
}

}  // namespace pi::detail
