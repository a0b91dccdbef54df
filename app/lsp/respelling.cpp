#include "app/lsp/respelling.hpp"

#include <algorithm>

#include "syntax/text.hpp"

namespace pi::lsp {
namespace {

/// Moves a token that starts its line by `shift` columns, and keeps those of its tabs that still fit.
Edit moved(const Source& source, const Token& token, std::int64_t shift) {
  const std::uint32_t begin = token.span.begin;
  if (shift > 0) return {{begin, begin}, std::string(shift, ' ')};
  const std::uint32_t line = source.line(source.position(begin).line).begin;
  const auto column_at = [&](std::uint32_t offset) -> std::int64_t {
    return column_after(source.text({line, offset}));
  };
  const std::int64_t wanted = column_at(begin) + shift;
  std::uint32_t kept = begin;
  while (kept > line && column_at(kept) > wanted &&
         (source.text()[kept - 1] == ' ' || source.text()[kept - 1] == '\t'))
    --kept;
  return {{kept, begin}, std::string(std::max<std::int64_t>(wanted - column_at(kept), 0), ' ')};
}

/// The edits that keep each line in its block, once the tokens of `before` stand as in `after`.
std::vector<Edit> realigned(const Outline& before, std::span<const Token> after) {
  struct Block {
    std::uint32_t column;
    std::int64_t shift;
  };
  const std::span tokens = before.tokens();
  std::vector<Edit> edits;
  std::vector<Block> blocks;
  std::int64_t line_shift = 0;
  for (std::size_t i = 1; i + 1 < std::min(tokens.size(), after.size()); ++i) {
    const Token& token = tokens[i];
    if (!before.is_on_one_line({tokens[i - 1].span.end, token.span.begin})) {
      while (!blocks.empty() && blocks.back().column > token.column) blocks.pop_back();
      line_shift = blocks.empty() ? 0 : blocks.back().shift;
      if (line_shift != 0) edits.push_back(moved(*before.source(), token, line_shift));
    }
    if ((TokenKind::of | TokenKind::where).contains(tokens[i - 1].kind) &&
        token.kind != TokenKind::open_brace)
      blocks.push_back({token.column, line_shift + after[i].column - token.column});
  }
  return edits;
}

}  // namespace

std::vector<Edit> respelled(const Outline& outline, std::span<const Span> spans, const std::string& name) {
  std::vector<Edit> names;
  for (const Span span : spans) names.push_back({span, name});
  Symbols symbols;
  const Lexed after = lex(Source("", with_edits(outline.source()->text(), names)), symbols);
  std::vector<Edit> all;
  const auto begin_of = [](const Edit& edit) { return edit.span.begin; };
  std::ranges::merge(realigned(outline, after.tokens), names, std::back_inserter(all), {}, begin_of,
                     begin_of);
  // Editors differ on the order of edits that touch.
  std::vector<Edit> joined;
  for (Edit& edit : all) {
    if (joined.empty() || joined.back().span.end != edit.span.begin) {
      joined.push_back(std::move(edit));
    } else {
      joined.back().span.end = edit.span.end;
      joined.back().text += edit.text;
    }
  }
  return joined;
}

std::string with_edits(std::string_view text, std::span<const Edit> edits) {
  std::string result;
  std::size_t copied = 0;
  for (const Edit& edit : edits) {
    result.append(text.substr(copied, edit.span.begin - copied)).append(edit.text);
    copied = edit.span.end;
  }
  return result.append(text.substr(copied));
}

}  // namespace pi::lsp
