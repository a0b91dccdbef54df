#include "app/lsp/edits.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/lsp/positions.hpp"
#include "syntax/text.hpp"

namespace pi::lsp {
namespace {

/// The blanks that start the line of `offset`.
std::string margin_at(const Outline& outline, std::uint32_t offset) {
  const std::string_view before = outline.source()->text({0, offset});
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  return std::string(line.substr(0, line.find_first_not_of(" \t")));
}

std::string padded(std::string margin, std::uint32_t column) {
  return margin.append(column - std::min(column, column_after(margin)), ' ');
}

/// Blanks that reach the column of `token`, with the tabs that its line starts with.
std::string margin_under(const Outline& outline, const Token& token) {
  return padded(margin_at(outline, token.span.begin), token.column);
}

bool starts_line(const Outline& outline, const Token* token) {
  return token == outline.tokens().data() || !outline.is_on_one_line({token[-1].span.end, token->span.begin});
}

/// Where a new line can start after `token` without parting it from a comment beside it.
std::uint32_t after_comments(const Outline& outline, const Token* token) {
  std::uint32_t offset = token->span.end;
  if (token[1].kind != TokenKind::end && !starts_line(outline, token + 1)) return offset;
  const std::span comments = outline.comments();
  for (auto comment = std::ranges::lower_bound(comments, offset, {}, &Span::begin);
       comment != comments.end() && outline.is_on_one_line({offset, comment->begin}); ++comment) {
    if (outline.is_on_one_line({comment->begin, token[1].span.begin}) && token[1].kind != TokenKind::end)
      break;
    offset = comment->end;
  }
  return offset;
}

std::string branches(const std::vector<std::string>& patterns, std::string_view before,
                     std::string_view after) {
  std::string text;
  for (const std::string& pattern : patterns)
    text += fmt::format("{}{} -> PRINTME{}", before, pattern, after);
  return text;
}

bool is_hole(const named::Expr& expr) {
  const auto* constant = std::get_if<named::Constant>(&expr.form);
  return constant != nullptr && constant->keyword == Keyword::printme;
}

}  // namespace

std::optional<Editor> Editor::at(const Outline& outline, std::uint32_t offset) {
  const named::Declaration* declaration = declaration_at(outline.tree(), offset);
  if (declaration == nullptr) return std::nullopt;
  Editor editor(outline, *declaration);
  bool is_found = false;
  const auto enter = [&](const named::Expr& expr, std::span<const Binder>) {
    if (is_found || offset < expr.span.begin || offset >= expr.span.end) return false;
    editor.path_.push_back(expr);
    is_found = expr.span.begin == offset && (is_hole(expr) || std::holds_alternative<named::Case>(expr.form));
    return true;
  };
  walk(*declaration, Namespace(), {enter});
  return is_found ? std::optional(editor) : std::nullopt;
}

Edit Editor::split(std::string_view variable, const std::vector<std::string>& patterns) const {
  return fill_hole(fmt::format("case {} of{}", variable,
                               patterns.empty() ? " {}" : branches(patterns, "\n" + nested_margin(), "")));
}

Edit Editor::introduce(std::string_view lambda) const { return fill_hole(fmt::format("{} PRINTME", lambda)); }

/// A lambda or a `case` reaches as far right as it can, so it is bracketed wherever something could follow.
Edit Editor::fill_hole(const std::string& term) const {
  using enum TokenKind;
  const Span span = path_.back().span;
  const Token* hole = outline_.token_from(span.begin);
  const bool is_bracketed =
      (open_paren | open_square).contains(hole[-1].kind) && tokens::closing.contains(hole[1].kind);
  const bool is_applied = path_.size() > 1 && std::holds_alternative<named::Apply>(path_.end()[-2].form);
  const bool is_followed = (arrow | equals | star | semicolon | of).contains(hole[1].kind);
  return keeping_columns({span, (is_applied && !is_bracketed) || is_followed ? "(" + term + ")" : term});
}

Edit Editor::add_branches(const std::vector<std::string>& patterns) const {
  const auto& term = std::get<named::Case>(path_.back().form);
  const Token* first = block_start(term);
  if (first->kind == TokenKind::open_brace) return add_braced(term, first, patterns);
  const std::string margin = term.branches.empty() ? nested_margin() : margin_under(outline_, *first);
  const std::uint32_t end = after_comments(outline_, outline_.token_from(path_.back().span.end) - 1);
  return keeping_columns({{end, end}, branches(patterns, "\n" + margin, "")});
}

Edit Editor::add_braced(const named::Case& term, const Token* brace,
                        const std::vector<std::string>& patterns) const {
  using enum TokenKind;
  const Token* close = outline_.token_from(path_.back().span.end) - 1;
  if (term.branches.empty()) {
    const std::string text = branches(patterns, "; ", "").substr(1) + " ";
    const bool is_blank =
        outline_.source()->text({brace->span.end, close->span.begin}).find_first_not_of(" ;") ==
        std::string_view::npos;
    return keeping_columns({{brace->span.end, is_blank ? close->span.begin : brace->span.end}, text});
  }
  const Token* start = outline_.token_from(term.branches.back().pattern.span.begin);
  while (start[-1].kind == open_paren) --start;
  const Token* last = close - 1;
  while (last->kind == semicolon) --last;

  std::string separator = "; ";
  if (starts_line(outline_, start)) {
    separator = ";\n" + margin_under(outline_, *start);
  } else if (starts_line(outline_, start - 1)) {
    separator = "\n" + margin_under(outline_, start[-1]) + "; ";
  }
  // A block without braces in the last branch would take the new ones for its own, so they go before it.
  // No missing pattern overlaps one that is written, so their order means nothing.
  const auto opens_layout = [](const Token& it, const Token& next) {
    return it.kind == of && next.kind != open_brace;
  };
  if (std::adjacent_find(start, close + 1, opens_layout) != close + 1)
    return keeping_columns({{start->span.begin, start->span.begin}, branches(patterns, "", separator)});
  const std::uint32_t at = separator.starts_with('\n') ? after_comments(outline_, last) : last->span.end;
  return keeping_columns({{at, at}, branches(patterns, separator, "")});
}

/// If the rest of the line starts a block that later lines go on with, moves that rest to a line of its own,
/// where it keeps its columns.
Edit Editor::keeping_columns(Edit edit) const {
  const Token* const next = outline_.token_from(edit.span.end);
  const auto is_on_line = [&](const Token* token) {
    return token->kind != TokenKind::end && outline_.is_on_one_line({edit.span.end, token->span.begin});
  };
  bool starts_block = false;
  const Token* token = next;
  for (; is_on_line(token); ++token) {
    starts_block |= (TokenKind::of | TokenKind::where).contains(token[-1].kind) &&
                    token->kind != TokenKind::open_brace && token != next;
  }
  if (!starts_block || token->span.begin >= declaration_.span.end) return edit;
  const std::string margin = margin_under(outline_, *next);
  if (edit.text.ends_with("\n" + margin)) return edit;
  // A comment in between stays where it is, and the new line starts after it.
  const std::string_view gap = outline_.source()->text({edit.span.end, next->span.begin});
  edit.text += gap;
  edit.text.erase(edit.text.find_last_not_of(" \t") + 1);
  return {{edit.span.begin, next->span.begin}, edit.text + "\n" + margin};
}

/// The margin of a new block: one step inside its line, and inside every block around it.
std::string Editor::nested_margin() const {
  const std::uint32_t offset = path_.back().span.begin;
  std::uint32_t column = outline_.token_from(declaration_.span.begin)->column;
  for (const named::Expr& outer : std::span(path_).first(path_.size() - 1)) {
    const auto* term = std::get_if<named::Case>(&outer.form);
    const Token* first = term == nullptr ? nullptr : block_start(*term);
    if (first != nullptr && first->span.begin < offset && first->kind != TokenKind::open_brace)
      column = std::max(column, first->column);
  }
  const named::Declaration* inner = &declaration_;
  while (const auto* fail = std::get_if<named::Fail>(&inner->form)) inner = fail->declaration;
  if (const auto* data = std::get_if<named::Data>(&inner->form);
      data != nullptr && !data->constructors.empty()) {
    const Token* first = outline_.token_from(data->constructors.front().name.span.begin);
    if (first->span.begin < offset) column = std::max(column, first->column);
  }
  const std::string margin = padded(margin_at(outline_, offset), column);
  const bool uses_tabs = margin.ends_with('\t') ||
                         (margin.empty() && outline_.source()->text().find("\n\t") != std::string_view::npos);
  return margin + (uses_tabs ? "\t" : "  ");
}

/// The token after `of`.
const Token* Editor::block_start(const named::Case& term) const {
  const Token* token = outline_.token_from(term.scrutinee->span.end);
  while (token->kind != TokenKind::of) ++token;  // the brackets around a term are not part of it
  return token + 1;
}

Edit add_import(const Outline& outline, std::string_view name) {
  const named::Module& tree = outline.tree();
  const Token* first = outline.token_from(tree.header.end);
  const bool has_header = tree.header != Span{};
  const bool is_braced = has_header && first->kind == TokenKind::open_brace;
  if (is_braced) ++first;
  const std::string margin = first->kind == TokenKind::end ? "" : margin_under(outline, *first);
  const std::string line = fmt::format("import {}{}", name, is_braced ? ";" : "");
  if (has_header && tree.imports.empty() && starts_line(outline, first)) {
    const std::uint32_t end = after_comments(outline, first - 1);
    return {{end, end}, "\n\n" + margin + line};
  }
  return {{first->span.begin, first->span.begin}, line + "\n" + margin};
}

}  // namespace pi::lsp
