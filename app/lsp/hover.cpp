#include "app/lsp/hover.hpp"

#include "app/render/notes.hpp"

namespace pi::lsp {

std::optional<Hover> hover_at(const Project& project, const Outline& outline, std::uint32_t offset,
                              const ShouldGoOn& should_go_on) {
  const Token* token = outline.token_at(offset, TokenKind::name | TokenKind::printme | TokenKind::wildcard);
  if (token == nullptr) return std::nullopt;
  const Span span = token->span;
  const Analysis analysis(project, cut_after_declaration(outline, span.begin), should_go_on, span.begin,
                          token->kind == TokenKind::wildcard ? std::optional(span) : std::nullopt);
  for (const Solution& solution : analysis.solutions()) {
    if (!solution.is_argument && solution.span == span) return Hover{span, solution.text, {}};
  }
  if (const Hole* hole = analysis.hole_at(span.begin)) {
    std::string rows = render::notes(hole->goal);
    rows.pop_back();
    return Hover{span, std::move(rows), {}};
  }

  const Mention* mention = token->kind == TokenKind::name ? analysis.mention_at(span.begin) : nullptr;
  if (mention == nullptr || !mention->definition.source) return std::nullopt;
  const std::string name(token->name.text());
  if (mention->kind == Mention::Kind::module)
    return Hover{span, "module " + name, mention->definition.source->name()};
  if (mention->description.empty())
    return Hover{span, name, "An error leaves the type of this variable unknown."};
  return Hover{span, mention->description, documentation_of(*mention)};
}

}  // namespace pi::lsp
