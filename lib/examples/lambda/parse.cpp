//   term  ::= atom* (atom | '\' name '.' term | 'let' (name '=' term ';'?)+ 'in' term)
//   atom  ::= name | '(' term ')'
#include "parse.hpp"

#include <algorithm>
#include <rebound/name_map.hpp>
#include <rebound/substitute.hpp>

namespace lambda {
namespace {

using rebound::generic;
using rebound::S;
using rebound::abstract::N;
template <class N> using Names = rebound::NameMap<std::string_view, N>;

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '\'';
}

/// Whether `name` is the lower-case `word`, in any case.
bool spells(std::string_view name, std::string_view word) {
  return std::ranges::equal(name, word,
                            [](char c, char lower) { return c == lower || c == lower - 'a' + 'A'; });
}

/// Where a line break ends a term.
enum class Breaks : std::uint8_t {
  always,         ///< outside any `let`
  once_complete,  ///< in the body of a `let`
  never,          ///< in its definitions, and in parentheses in its body
};

/// A token is a word, any other one character, or empty at the end of the text.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    if (rest_.starts_with(byte_order_mark)) rest_.remove_prefix(byte_order_mark.size());
    advance();
  }

  std::string_view token() const { return token_; }
  Position position() const { return position_; }
  bool at_name() const {
    return !token_.empty() && is_name_character(token_[0]) && token_ != "let" && token_ != "in";
  }

  void advance() {
    position_ = token_ == "\n" ? Position{position_.line + 1, 1}
                               : Position{position_.line, position_.column + token_.size()};
    position_.column += take(rest_.find_first_not_of(" \t\r")).size();
    if (rest_.starts_with("--")) take(rest_.find('\n'));
    const auto word =
        static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_name_character) - rest_.begin());
    token_ = take(std::max<std::size_t>(word, 1));
  }

  void skip_lines() {
    while (token_ == "\n") advance();
  }

  /// Moves to the next token of a term that is not complete.
  void go_on(Breaks breaks) {
    if (breaks != Breaks::always) skip_lines();
  }

  bool accept(std::string_view wanted) {
    if (token_ != wanted) return false;
    advance();
    return true;
  }

  void expect(std::string_view wanted, Breaks breaks) {
    go_on(breaks);
    if (!accept(wanted)) expected("'" + std::string(wanted) + "'");
  }

  std::string_view name(Breaks breaks) {
    go_on(breaks);
    if (!at_name()) expected("a name");
    const std::string_view name = token_;
    advance();
    return name;
  }

  [[noreturn]] void expected(const std::string& wanted) const {
    throw ParseError(ParseError::Kind::malformed, position_, "expected " + wanted + ", found " + described());
  }

  void check_depth() const {
    if (rebound::stack_is_low()) throw ParseError(ParseError::Kind::too_deep, position_, "nested too deeply");
  }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string described() const {
    if (token_.empty()) return "the end of the file";
    if (token_ == "\n") return "the end of the line";
    const auto byte = static_cast<unsigned char>(token_[0]);
    constexpr std::string_view digits = "0123456789ABCDEF";
    if (byte < ' ' || byte > '~') return std::string("the byte 0x") + digits[byte / 16] + digits[byte % 16];
    return "'" + std::string(token_) + "'";
  }

  std::string_view rest_;
  std::string_view token_;
  Position position_;
};

Exp<N> term_in(Scanner& in, const Names<N>& names, Breaks breaks);
constexpr auto term = generic<term_in>;

/// A name that is bound hides the constant of the same spelling.
Exp<N> variable(Scanner& in, const Names<N>& names) {
  const Position position = in.position();
  const std::string_view name = in.name(Breaks::always);
  if (const auto index = names.find(name)) return rebound::Var<N>{*index};
  if (spells(name, "true") || spells(name, "false")) return Bool<N>{spells(name, "true")};
  throw ParseError(ParseError::Kind::malformed, position, "'" + std::string(name) + "' is not in scope");
}

Exp<N> definitions(Scanner& in, const Names<N>& names, Breaks breaks) {
  in.check_depth();
  const std::string_view name = in.name(Breaks::never);
  in.expect("=", Breaks::never);
  Exp<N> definition = term(in, names, Breaks::never);
  const bool separated = in.accept(";");
  in.skip_lines();
  Exp<S<N>> rest = names.with(name, [&](const Names<S<N>>& inner) {
    if (in.accept("in")) return term(in, inner, std::max(breaks, Breaks::once_complete));
    if (!separated) in.expected("';' or 'in'");
    return generic<definitions>(in, inner, breaks);
  });
  return App<N>{Lam<N>{std::move(rest)}, std::move(definition)};
}

/// Nothing if no operand starts here.
std::optional<Exp<N>> operand(Scanner& in, const Names<N>& names, Breaks breaks) {
  if (in.at_name()) return variable(in, names);
  if (in.accept("let")) return definitions(in, names, breaks);
  if (in.accept("\\")) {
    const std::string_view name = in.name(breaks);
    in.expect(".", breaks);
    return Lam<N>{names.with(name, [&](const Names<S<N>>& inner) { return term(in, inner, breaks); })};
  }
  if (!in.accept("(")) return std::nullopt;
  const Breaks inside = breaks == Breaks::always ? Breaks::always : Breaks::never;
  Exp<N> enclosed = term(in, names, inside);
  in.expect(")", inside);
  return enclosed;
}

Exp<N> term_in(Scanner& in, const Names<N>& names, Breaks breaks) {
  in.check_depth();
  in.go_on(breaks);
  std::optional<Exp<N>> first = operand(in, names, breaks);
  if (!first) in.expected("a term");
  for (Exp<N> applied = std::move(*first);;) {
    if (breaks == Breaks::never) in.skip_lines();
    std::optional<Exp<N>> argument = operand(in, names, breaks);
    if (!argument) return applied;
    applied = App<N>{applied, std::move(*argument)};
  }
}

}  // namespace

std::vector<Item> parse(std::string_view text) {
  Scanner in(text);
  rebound::NameTable<std::string_view> table;
  std::vector<Item> items;
  for (in.skip_lines(); !in.token().empty(); in.skip_lines()) {
    items.push_back({in.position(), term(in, table.empty(), Breaks::always)});
    if (!in.token().empty() && in.token() != "\n") in.expected("the end of the line");
  }
  return items;
}

}  // namespace lambda
