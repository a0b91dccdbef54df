#include "syntax/slips/layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "syntax/slips/detectors.hpp"
#include "syntax/text.hpp"

namespace pi::slips {

using enum TokenKind;

Diagnostic out_of_line(const Suspect& suspect, std::string_view noun, Item item, Item model,
                       std::string_view model_is) {
  const std::uint32_t wanted = model.first->column;
  const auto [left, right] = std::minmax(item.first->column, wanted);
  Diagnostic error = suspect.accuse(
      Code::bad_layout, item.first, item.last,
      fmt::format("this {} is indented {} column{} too {}", noun, right - left, right - left == 1 ? "" : "s",
                  left == wanted ? "far" : "little"),
      fmt::format("by the layout rule, each {} must line up with the others: start this one in column {}",
                  noun, wanted));
  error.labels = {
      {suspect.locate(model.first, model.last), fmt::format("{} in column {}", model_is, wanted)}};
  if (!suspect.starts_line(model.first))
    error.hints.push_back(fmt::format("or move the first {} to a line of its own", noun));
  if (suspect.is_indented_by_tab(item.first) != suspect.is_indented_by_tab(model.first)) {
    error.hints.push_back(
        fmt::format("only one of the two is indented with a tab, and tab stops are {} apart", tab_width));
  }
  return error;
}

Diagnostic not_indented(const Suspect& suspect, std::string_view noun, Item item, std::uint32_t column) {
  return suspect.accuse(
      Code::bad_layout, item.first, item.last, fmt::format("this {} is not indented far enough", noun),
      fmt::format("by the layout rule, each {} of this block must start beyond column {}", noun, column));
}

Diagnostic lacks_semicolon(const Suspect& suspect, std::string_view noun, Item item) {
  Diagnostic error = suspect.accuse(
      Code::bad_layout, item.first, item.last, fmt::format("a `;` is missing before this {}", noun),
      suspect.starts_line(item.first)
          ? fmt::format("layout does not count inside braces, so a new line does not start a new {}", noun)
          : fmt::format("write `;` before it, or give each {} a line of its own, without braces", noun));
  const std::uint32_t gap = item.first[-1].span.end;
  error.labels = {{{error.location.source, {gap, gap}}, "write `;` here"}};
  return error;
}

Slip misplaced_constructor(const Suspect& suspect) {
  const Token* found = suspect.misfit();
  if (suspect.parses() || !suspect.is_datatype() || found->kind != name) return std::nullopt;
  const Token* keyword = std::ranges::find(suspect.begin(), found, where, &Token::kind);
  if (keyword == found || !suspect.starts_line(found) || found[-1].kind == of) return std::nullopt;
  if (suspect.expected() == "`)`" || suspect.expected() == "`]`") return std::nullopt;
  // A half-typed declaration is a lone name too.
  const bool is_alone = found[1].kind == end || suspect.starts_line(found + 1) ||
                        (semicolon | close_brace).contains(found[1].kind);
  const std::uint32_t margin = suspect.begin()->column;
  const bool is_plausible = is_alone && (found->column > margin || is_capitalised(suspect.text(found)));
  if (found[1].kind != of && !is_plausible) return std::nullopt;
  const Item item{found, found};
  const Token* first = keyword + 1;
  if (first == found) return not_indented(suspect, "constructor", item, margin);
  if (first->kind == open_brace)
    return suspect.partner(first) < found ? Slip() : lacks_semicolon(suspect, "constructor", item);
  if (first->column == found->column) return std::nullopt;
  return out_of_line(suspect, "constructor", item, {first, first}, "the first constructor starts");
}

/// `x = a` on an indented line reads as one more argument, and an equation.
Slip misplaced_declaration(const Suspect& suspect) {
  const Token* declared = suspect.begin();
  if (!suspect.parses() || !(colon | equals).contains(declared[1].kind)) return std::nullopt;
  std::size_t open_lets = 0;
  for (const Token* token = declared + 2; token < suspect.end(); ++token) {
    open_lets += token->kind == let ? 1 : 0;
    open_lets -= token->kind == in ? 1 : 0;
    if (token->kind != name || token[1].kind != equals || !term_ends.contains(token[-1].kind)) continue;
    if (!suspect.starts_line(token) || !suspect.is_unknown(token)) continue;
    if (open_lets > 0) {
      return suspect.accuse(Code::foreign_form, token, token, "a `let` binds only one name",
                            "write a `let` for each, as in `let x = a in let y = b in e`");
    }
    if (token->name != declared->name && token->column != declared->column + 1) continue;
    return suspect.accuse(Code::bad_layout, token, token,
                          "this definition is indented, so it continues the line above",
                          fmt::format("by the layout rule, declarations line up: start this one in column {}",
                                      declared->column));
  }
  return std::nullopt;
}

}  // namespace pi::slips
