#include "app/lsp/inlay_hints.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pi::lsp {
namespace {

int nesting_change(const Token& token) {
  if (token.kind == TokenKind::open_paren || token.kind == TokenKind::open_square) return 1;
  return token.kind == TokenKind::close_paren || token.kind == TokenKind::close_square ? -1 : 0;
}

/// The span of a term leaves out the brackets around it, so that of a call may end inside its last argument.
std::uint32_t end_with_brackets(const Outline& outline, Span span) {
  const Token* token = outline.token_from(span.begin);
  for (int depth = 0; token->kind != TokenKind::end && (token->span.begin < span.end || depth > 0); ++token) {
    depth = std::max(0, depth + nesting_change(*token));
    span.end = std::max(span.end, token->span.end);
  }
  return span.end;
}

}  // namespace

std::vector<InlayHint> inlay_hints(const Project& project, const Outline& outline, Span in_view,
                                   const ShouldGoOn& should_go_on) {
  std::vector<InlayHint> hints;
  if (!outline.tree().infers) return hints;
  const Analysis analysis(project, cut_after_declaration(outline, in_view.end), should_go_on, std::nullopt,
                          in_view);
  for (const Solution& solution : analysis.solutions()) {
    if (solution.is_argument)
      hints.push_back({end_with_brackets(outline, solution.span), fmt::format("[{}]", solution.text)});
  }
  std::ranges::stable_sort(hints, {}, &InlayHint::offset);
  return hints;
}

}  // namespace pi::lsp
