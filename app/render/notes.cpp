#include "app/render/notes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "app/render/rows.hpp"
#include "syntax/text.hpp"

namespace pi::render {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_layout(char c) { return c == ' ' || c == '\n' || c == '(' || c == ')'; }

bool is_in_name(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return byte >= 0x80 || std::isalnum(byte) != 0 || c == '_' || c == '\'' || c == '#';
}

/// Where `part` stands in `whole`, if it does so as whole words from `offset` on.
std::optional<Part> part_at(std::string_view whole, std::size_t offset, std::string_view part) {
  if (offset > 0 && is_in_name(whole[offset - 1])) return std::nullopt;
  while (offset > 0 && whole[offset - 1] == '(' && part.starts_with('(') &&
         !whole.substr(offset).starts_with(part))
    --offset;
  const std::size_t end = offset + part.size();
  if (!whole.substr(offset).starts_with(part)) return std::nullopt;
  if (end < whole.size() && is_in_name(whole[end]) && is_in_name(part.back())) return std::nullopt;
  return Part{offset, end};
}

/// Finds the differing parts in the wholes: at a place up to which the two read alike. A part that was
/// reached by unfolding is not there, or is there only by chance, and then at no such place.
std::optional<std::pair<Part, Part>> find_parts(std::string_view left, std::string_view right,
                                                const Mismatch& mismatch) {
  if (mismatch.expected_part.empty() || mismatch.found_part.empty()) return std::nullopt;
  for (std::size_t i = 0, j = 0;; ++i, ++j) {
    while (i < left.size() && is_layout(left[i])) ++i;
    while (j < right.size() && is_layout(right[j])) ++j;
    if (i >= left.size() || j >= right.size()) return std::nullopt;
    const std::optional<Part> in_left = part_at(left, i, mismatch.expected_part);
    const std::optional<Part> in_right = part_at(right, j, mismatch.found_part);
    if (in_left && in_right) return std::pair(*in_left, *in_right);
    if (left[i] != right[j]) return std::nullopt;
  }
}

bool is_numeral(std::string_view term) {
  return term == "Zero" || term.find_first_not_of("0123456789") == npos;
}

/// The terms as written; if the difference cannot be pointed out there, as reduced; and at last the parts
/// alone.
void add_mismatch(Rows& rows, Code code, const Mismatch& mismatch) {
  const bool is_equation = code == Code::not_equal || code == Code::unproved_equation;
  const auto shows_difference = [&](const std::string& left, const std::string& right) {
    const auto parts = find_parts(left, right, mismatch);
    const auto [in_left, in_right] = parts.value_or(std::pair<Part, Part>());
    const bool is_whole =
        in_left.end - in_left.begin == left.size() && in_right.end - in_right.begin == right.size();
    rows.add(is_equation ? "left" : "expected", left, is_whole ? Part() : in_left);
    rows.add(is_equation ? "right" : "found", right, is_whole ? Part() : in_right);
    return parts.has_value();
  };
  if (shows_difference(mismatch.expected, mismatch.found)) return;
  if (!mismatch.expected_reduced.empty()) {
    rows.add_remark("which compute to");
    constexpr std::size_t seen_at_a_glance = 60;
    if (shows_difference(mismatch.expected_reduced, mismatch.found_reduced) ||
        mismatch.expected_reduced.size() + mismatch.found_reduced.size() <= seen_at_a_glance)
      return;
  }
  // Two numerals differ in their predecessors, which is no news.
  if (mismatch.expected_part.empty() || mismatch.found_part.empty() ||
      (is_numeral(mismatch.expected_part) && is_numeral(mismatch.found_part)))
    return;
  rows.add_remark("and differ in");
  shows_difference(mismatch.expected_part, mismatch.found_part);
}

/// `text`, with its further lines moved right so that they stay under its first.
std::string after(std::string_view lead, std::string_view text) {
  const std::string indent(column_after(lead) - 1, ' ');
  std::string joined(lead);
  for (const char c : text) {
    joined += c;
    if (c == '\n') joined += indent;
  }
  return joined;
}

/// A row about a variable is worth more if the goal mentions that.
Rows::Worth worth_of(std::string_view name, const Goal& goal) {
  for (const std::string_view text : {std::string_view(goal.type), std::string_view(goal.reduced)}) {
    for (std::size_t offset = text.find(name); offset != npos; offset = text.find(name, offset + 1)) {
      if (part_at(text, offset, name)) return Rows::Worth::relevant;
    }
  }
  return Rows::Worth::aside;
}

/// Neighbours of one type share a row, as in `m n : Nat`.
void add_context(Rows& rows, const Goal& goal) {
  const std::vector<Goal::Variable>& variables = goal.variables;
  constexpr std::size_t most_bytes_of_names = 40;
  std::string_view caption = "context";
  std::string names;
  Rows::Worth worth = Rows::Worth::aside;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Goal::Variable& variable = variables[i];
    names += (variable.irrelevant ? fmt::format("[{}]", variable.name) : variable.name) + ' ';
    worth = std::max(worth, worth_of(variable.name, goal));
    const bool shares_row = i + 1 < variables.size() && variables[i + 1].type == variable.type &&
                            variable.value.empty() && variables[i + 1].value.empty();
    if (shares_row && names.size() < most_bytes_of_names) continue;
    rows.add(std::exchange(caption, ""), after(names + ": ", variable.type), {}, worth);
    if (!variable.value.empty()) rows.add("", after(names + "= ", variable.value), {}, worth);
    names.clear();
    worth = Rows::Worth::aside;
  }
}

void add_goal(Rows& rows, const Goal& goal) {
  add_context(rows, goal);
  std::string_view caption = "learned";
  for (const std::string& equation : goal.learned)
    rows.add(std::exchange(caption, ""), equation, {}, Rows::Worth::relevant);
  rows.add("goal", goal.type);
  if (!goal.reduced.empty()) rows.add("reduced", goal.reduced);
  if (!goal.stuck_on.empty()) rows.add("stuck on", goal.stuck_on, {}, Rows::Worth::relevant);
}

}  // namespace

std::string notes(const Diagnostic& diagnostic, const Style& style, std::size_t most_lines) {
  Rows rows;
  if (diagnostic.mismatch) add_mismatch(rows, diagnostic.code, *diagnostic.mismatch);
  if (diagnostic.goal) add_goal(rows, *diagnostic.goal);
  for (const std::string& hint : diagnostic.hints) rows.add("hint", hint, {}, Rows::Worth::prose);
  return rows.lay_out(style, most_lines);
}

std::string notes(const Goal& goal, const Style& style) {
  Rows rows;
  add_goal(rows, goal);
  return rows.lay_out(style, SIZE_MAX);
}

}  // namespace pi::render
