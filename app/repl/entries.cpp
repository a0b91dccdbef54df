#include "app/repl/entries.hpp"

#include <algorithm>
#include <utility>

#include "app/repl/command_table.hpp"
#include "app/repl/layout.hpp"
#include "syntax/lexer.hpp"
#include "syntax/text.hpp"

namespace pi::app {
namespace {

bool is_inside_comment(const Source& entry) {
  Symbols symbols;
  const std::vector<Token> tokens = lex(entry, symbols).tokens;
  return tokens.size() > 1 && tokens.end()[-2].kind == TokenKind::unclosed_comment;
}

/// As wide as `prompt`, so that the lines of an entry stand as they would in a file.
std::string continuation_of(std::string_view prompt) { return std::string(prompt.size() - 2, '.') + "| "; }

bool is_just(std::string_view line, std::string_view word) {
  if (!trimmed(line).starts_with(word)) return false;
  const CommandLine command = split_command(line);
  return command.word == word && command.operand.empty();
}

std::uint32_t margin_of(std::string_view line) {
  return column_after(line.substr(0, line.find_first_not_of(" \t")));
}

/// Whether the first line of `text` that is neither blank nor a comment is indented beyond `margin`.
bool goes_on(std::string_view text, std::uint32_t margin) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    if (!trimmed(line).empty() && !trimmed(line).starts_with("--")) return margin_of(line) > margin;
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return false;
}

}  // namespace

EntryKind kind_of_entry(std::string_view text) {
  using enum TokenKind;
  if (trimmed(text).empty()) return EntryKind::blank;
  if (trimmed(text).starts_with(':')) return EntryKind::command;
  Symbols symbols;
  const std::vector<Token> tokens = lex(Source("", std::string(text)), symbols).tokens;
  if (tokens.size() == 1) return EntryKind::comment;
  const Token* token = tokens.data();
  while (token->name.text() == "fail" && (name | data).contains(token[1].kind)) ++token;
  if (token->kind == data) return EntryKind::declarations;
  if (token->kind != name) return EntryKind::expression;
  if (token->name.text() == "module" && token[1].kind == name && token[2].kind == where)
    return EntryKind::header;
  const bool declares = token->name.text() == "import" || (colon | equals).contains(token[1].kind);
  return declares ? EntryKind::declarations : EntryKind::expression;
}

void EntryReader::drop_the_rest() {
  put_back_.reset();
  input_.drop_paste();
}

Line EntryReader::next_line(std::string_view prompt) {
  std::optional<Line> line = std::exchange(put_back_, std::nullopt);
  return line ? std::move(*line) : input_.read(prompt);
}

Line EntryReader::read(std::string_view prompt) {
  for (std::string comment;;) {
    Line line = next_line(prompt);
    if (line.kind != Line::Kind::text) return line;
    if (is_just(line.text, ":{")) {
      line = read_block(continuation_of(prompt));
    } else if (kind_of_entry(line.text) != EntryKind::command) {
      line = read_rest(std::move(line.text), continuation_of(prompt));
    }
    if (line.kind != Line::Kind::text) return line;
    const EntryKind kind = kind_of_entry(line.text);
    if (kind == EntryKind::declarations) return {Line::Kind::text, comment + line.text};
    if (kind != EntryKind::blank && kind != EntryKind::comment) return line;
    if (kind == EntryKind::blank) comment.clear();
    if (kind == EntryKind::comment) comment.append(line.text).push_back('\n');
  }
}

Line EntryReader::read_block(std::string_view prompt) {
  for (std::string block;;) {
    Line line = next_line(prompt);
    if (line.kind == Line::Kind::end) {
      put_back_ = line;
    } else if (line.kind != Line::Kind::text) {
      return line;
    }
    if (put_back_ || is_just(line.text, ":}")) return {Line::Kind::text, std::move(block)};
    block += (block.empty() ? "" : "\n") + line.text;
  }
}

Line EntryReader::read_rest(std::string entry, std::string_view prompt) {
  const EntryKind first_kind = kind_of_entry(entry);
  const bool is_code = first_kind == EntryKind::declarations || first_kind == EntryKind::expression;
  // A paste shows how the entry goes on, and keeps its columns.
  if (!is_code || input_.rest_of_paste().empty()) entry = trimmed(entry);
  if (first_kind == EntryKind::header) return {Line::Kind::text, std::move(entry)};
  const std::uint32_t margin = margin_of(entry);
  // An entry whose second line starts in the first column is indented for the user.
  std::string indent;
  for (;;) {
    const Source so_far("", entry);
    const Completeness state = completeness(so_far);
    const bool is_pasted = is_code && goes_on(input_.rest_of_paste(), margin);
    if (state == Completeness::complete && !is_pasted) break;
    Line line = next_line(prompt);
    if (line.kind != Line::Kind::text && line.kind != Line::Kind::end) return line;
    const bool is_comment_text = line.kind == Line::Kind::text && is_inside_comment(so_far);
    const bool belongs_by_paste = is_pasted && line.kind == Line::Kind::text;
    const EntryKind kind = kind_of_entry(line.text);
    const bool is_at_margin = margin_of(line.text) <= margin;
    const bool starts_entry =
        kind == EntryKind::declarations ||
        (state == Completeness::open_block && indent.empty() && kind != EntryKind::comment);
    if (!is_comment_text && !belongs_by_paste &&
        (kind == EntryKind::blank || kind == EntryKind::command || (is_at_margin && starts_entry))) {
      if (line.kind == Line::Kind::end || kind != EntryKind::blank) put_back_ = std::move(line);
      break;
    }
    if (is_at_margin && !is_comment_text && kind != EntryKind::comment && !is_pasted)
      indent.assign(margin + 1, ' ');
    entry.append("\n").append(indent).append(line.text);
  }
  return {Line::Kind::text, std::move(entry)};
}

}  // namespace pi::app
