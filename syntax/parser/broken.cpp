#include "syntax/parser/broken.hpp"

#include <algorithm>

#include "syntax/parser/grammar.hpp"
#include "syntax/slips/foreign_words.hpp"

namespace pi::detail {
namespace {

using enum TokenKind;
using Kind = named::Broken::Kind;

Binder binder_of(const Token& token) { return {token.name, token.span}; }

/// The names in a datatype that stand where a constructor would, in this language or in another.
std::vector<Binder> guess_constructors(const Source& source, Match match) {
  std::vector<Binder> names;
  std::ptrdiff_t depth = 0;
  std::uint32_t column = 0;
  for (const Token* token = match.first + 1; token < match.stop; ++token) {
    const Token& before = token[-1];
    if ((open_paren | open_square).contains(before.kind)) ++depth;
    if ((close_paren | close_square).contains(before.kind)) --depth;
    if (token->kind != name) continue;
    const bool starts_line =
        source.text({before.span.end, token->span.begin}).find('\n') != std::string_view::npos;
    const bool follows_mark = (where | open_brace | semicolon | bar).contains(before.kind) ||
                              (before.kind == equals && depth <= 0 && names.empty());
    // A line further right than the first goes on with a field, unless no field is under way.
    const bool is_new_line = starts_line && (token->column <= column || (depth <= 0 && before.kind != arrow));
    if (!follows_mark && !is_new_line) continue;
    if (names.empty()) column = token->column;
    names.push_back(binder_of(*token));
    depth = 0;
  }
  return names;
}

Kind kind_of(Match match) {
  const Token* first = match.first;
  if (first->kind == data) return Kind::data;
  if (const slips::ForeignKeyword* keyword = slips::foreign_keyword(first)) return keyword->declares;
  if (first->kind != name || is_soft_keyword(first, "fail")) return Kind::unknown;
  const auto is_assignment = [](const Token& a, const Token& b) {
    return a.kind == colon && b.kind == equals;
  };
  if (std::adjacent_find(first, match.stop, is_assignment) != match.stop) return Kind::definition;
  if (first[1].kind == colon) return Kind::signature;
  return std::ranges::find(first, match.stop, equals, &Token::kind) != match.stop ? Kind::definition
                                                                                  : Kind::unknown;
}

Binder name_of(Match match, Kind kind) {
  const Token* first = match.first;
  const bool has_keyword = first->kind == data || slips::foreign_keyword(first) != nullptr;
  const Token* declared = has_keyword ? first + 1 : first;
  const bool is_named = declared != match.stop && declared->kind == name &&
                        (has_keyword ? kind != Kind::unknown : !is_soft_keyword(first, "fail"));
  return is_named ? binder_of(*declared) : Binder{Symbol(), first->span};
}

}  // namespace

named::Declaration broken_declaration(const Source& source, Match match, Span comment, Arena& arena) {
  named::Broken form{kind_of(match), {}};
  if (form.kind == Kind::data) form.constructors = arena.copy<Binder>(guess_constructors(source, match));
  return {match.span(), name_of(match, form.kind), comment, form};
}

}  // namespace pi::detail
