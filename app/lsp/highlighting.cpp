#include "app/lsp/highlighting.hpp"

#include <algorithm>

namespace pi::lsp {
namespace {

/// Empty for what has no colour.
std::string_view type_of(Mention::Kind kind) {
  switch (kind) {
    case Mention::Kind::local: return "variable";
    case Mention::Kind::value: return "function";
    case Mention::Kind::datatype: return "type";
    case Mention::Kind::constructor: return "enumMember";
    case Mention::Kind::module: return "namespace";
    case Mention::Kind::keyword: return "keyword";
    default: return {};
  }
}

std::string_view type_of(TokenKind kind) {
  using enum TokenKind;
  if (kind == type) return "type";
  if (kind == refl) return "enumMember";
  if (kind == trustme || kind == printme) return "macro";
  if (kind == numeral) return "number";
  if (kind == unclosed_comment) return "comment";
  if ((arrow | backslash | bar | colon | dot | equals | star).contains(kind)) return "operator";
  return is_keyword(kind) ? "keyword" : "";
}

class TokenWriter {
 public:
  TokenWriter(const Source& source, Positions positions) : source_(source), positions_(positions) {}

  /// Writes one token for each line of the span, since not every client takes longer ones.
  void write(Span span, std::string_view type, std::uint32_t modifiers = 0) {
    if (type.empty()) return;
    const auto number =
        static_cast<std::uint32_t>(std::ranges::find(token_types, type) - token_types.begin());
    while (span.begin < span.end) {
      const std::string_view rest = source_.text(span);
      const auto size = static_cast<std::uint32_t>(std::min(rest.find('\n'), rest.size()));
      const auto [start, end] = positions_.range({span.begin, span.begin + size});
      span.begin += size + 1;
      if (size == 0) continue;
      const std::uint32_t origin = start.line == last_.line ? last_.character : 0;
      data_.insert(data_.end(), {start.line - last_.line, start.character - origin,
                                 end.character - start.character, number, modifiers});
      last_ = start;
    }
  }

  std::vector<std::uint32_t> take() { return std::move(data_); }

 private:
  const Source& source_;
  Positions positions_;
  Point last_;
  std::vector<std::uint32_t> data_;
};

}  // namespace

std::vector<std::uint32_t> semantic_tokens(const Analysis& analysis, Positions positions) {
  const Outline& outline = analysis.outline();
  TokenWriter writer(*outline.source(), positions);
  auto comment = outline.comments().begin();
  auto mention = analysis.mentions().begin();
  for (const Token& token : outline.tokens()) {
    while (comment != outline.comments().end() && comment->begin < token.span.begin)
      writer.write(*comment++, "comment");
    if (token.kind == TokenKind::name) {
      writer.write(token.span, type_of(mention->kind), analysis.is_declaration(*mention) ? 1 : 0);
      ++mention;
    } else {
      writer.write(token.span, type_of(token.kind));
    }
  }
  return writer.take();
}

}  // namespace pi::lsp
