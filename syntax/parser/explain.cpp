#include "syntax/parser/explain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "syntax/text.hpp"

namespace pi::detail {
namespace {

using enum TokenKind;
using SharedSource = std::shared_ptr<const Source>;

Diagnostic error(Code code, const SharedSource& source, Span span, std::string message,
                 std::string hint = {}) {
  Diagnostic diagnostic{.code = code, .location = {source, span}, .message = std::move(message)};
  if (!hint.empty()) diagnostic.hints.push_back(std::move(hint));
  return diagnostic;
}

std::string quoted(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::size_t kept = 0;
  while (kept < text.size() && kept < longest) kept += first_character(text.substr(kept)).size;
  return fmt::format("`{}{}`", printable(text.substr(0, kept)), kept < text.size() ? "..." : "");
}

// Tokens that are wrong wherever they stand

std::string hint_for_character(char32_t code) {
  switch (code) {
    case U'∀':
    case U'∏': return "a dependent function type is written `(x : A) -> B`";
    case U'⊤': return "write `Unit`";
    case U'⊥': return "write `Void`, after `import Logic`";
    case U'⟨': return "a pair is written `(a, b)`";
    case U'↦': return "a function is written `\\x. e`";
    case U'∃': return "a dependent pair type is written `{x : A | B}`";
    case U'×': return "write `*`";
    case U'≡': return "write `=`";
    case U'⇒':
    case U'⟶':
    case '>': return "the arrow is written `->`";
    case U'’':
    case U'′': return "a prime in a name is written `'`";
    case U'−':
    case U'–':
    case U'—': return "write `-`, as in `->` and `--`";
    case '+':
    case '-':
    case '/':
    case '`':
    case '<':
    case '&':
    case '$': return "the only operators are `->`, `*` and `=`; apply a function by name, as in `plus m n`";
    case '?': return "a hole is written `PRINTME`";
    default: return {};
  }
}

Diagnostic explain_stray(const SharedSource& source, Span span) {
  const std::string_view text = source->text(span);
  const Character character = first_character(text);
  const auto number = static_cast<std::uint32_t>(character.code);
  if (!character.is_valid()) {
    return error(Code::bad_encoding, source, span,
                 fmt::format("the byte 0x{:02X} is not UTF-8", static_cast<unsigned char>(text.front())),
                 "save the file as UTF-8");
  }
  const auto bad = [&](std::string message, std::string hint) {
    return error(Code::bad_character, source, span, std::move(message), std::move(hint));
  };
  if (text == "-}") return bad("this `-}` closes no comment", {});
  if (text.front() == '_')
    return bad(fmt::format("the name {} does not start with a letter", quoted(text)), {});
  if (is_control(character.code))
    return bad(fmt::format("unexpected control character U+{:04X}", number), {});
  if (display_width(character.code) == 0) {
    return bad(fmt::format("unexpected zero-width character U+{:04X}", number), {});
  }
  const std::string code_point = character.size > 1 ? fmt::format(" (U+{:04X})", number) : "";
  return bad(fmt::format("unexpected character {}{}", quoted(text), code_point),
             hint_for_character(character.code));
}

Diagnostic explain_numeral(const SharedSource& source, Span span) {
  const std::string_view text = source->text(span);
  const bool is_octal = text[1] == 'o' || text[1] == 'O';
  if (text.size() == 2 || (is_octal && text.find_first_of("89") != std::string_view::npos)) {
    return error(Code::bad_numeral, source, span, fmt::format("{} is not a numeral", quoted(text)),
                 is_octal ? "`0o` takes the digits 0 to 7" : "`0x` takes the digits 0 to 9 and a to f");
  }
  return error(Code::bad_numeral, source, span, fmt::format("the numeral {} is too large", quoted(text)),
               fmt::format("the largest is {}", std::numeric_limits<std::uint64_t>::max()));
}

std::optional<Diagnostic> explain_token(const SharedSource& source, const Token& token) {
  switch (token.kind) {
    case stray: return explain_stray(source, token.span);
    case bad_numeral: return explain_numeral(source, token.span);
    case unclosed_comment:
      return error(Code::unclosed_comment, source, {token.span.begin, token.span.begin + 2},
                   "this comment is never closed", "comments nest: each `{-` needs a `-}` of its own");
    default: return std::nullopt;
  }
}

// A legal name that, in a declaration that does not parse, was probably meant as a keyword

std::optional<Diagnostic> explain_name(const SharedSource& source, const Token* start, const Token* found) {
  const Token* pcase =
      std::find_if(start, found, [](const Token& token) { return token.name.text() == "pcase"; });
  if (found->kind == of && pcase != found) {
    return error(Code::old_spelling, source, pcase->span, "`pcase` is no longer part of the language",
                 "write `let (x, y) = e in ...`");
  }
  return std::nullopt;
}

// Tokens in the wrong place

/// The innermost bracket that is still open at `found`.
const Token* open_bracket(const Token* start, const Token* found) {
  std::size_t closed = 0;
  for (const Token* token = found; token != start;) {
    --token;
    if (tokens::closing.contains(token->kind)) ++closed;
    if (tokens::opening.contains(token->kind) && closed-- == 0) return token;
  }
  return nullptr;
}

std::string hint_for(const Token* start, const Failure& failure) {
  const TokenKind found = failure.found->kind;
  const std::string_view expected = failure.expected;
  const TokenKind before = failure.found == start ? end : failure.found[-1].kind;
  if (found == colon && before == colon) return "a type follows a single `:`";
  if (found == equals && before == equals) return "equality is written with a single `=`";
  if (expected == expectation::colon_or_equals &&
      (name | wildcard | open_square | open_paren).contains(found)) {
    return "parameters go right of the `=`, as in `f = \\x y. e`";
  }
  if (expected == "`.`" || (before == backslash && found == open_paren)) {
    return "a function is written `\\x y. e`, and its type goes in a signature";
  }
  if (found == numeral && (expected == expectation::pattern || expected == "`->`")) {
    return "a numeral is not a pattern: match on `Zero` and `Succ n`";
  }
  if (found == star && expected == expectation::term) return "the type of types is written `Type`";
  if (found == by && expected == expectation::term && before == equals)
    return "there are no tactics: write the proof as a term, such as `Refl`";
  if (is_keyword(found) && (expected == expectation::name || expected == expectation::declaration)) {
    return fmt::format("`{}` is a keyword", spelling(found));
  }
  if (found == wildcard) return "`_` is not a term; `PRINTME` shows what is needed in its place";
  if (start->kind == data && expected == expectation::declaration_end) {
    return "each constructor has a line of its own, as in `Cons of (x : A) (List A)`";
  }
  if (start->kind == data && expected == "`Type`") {
    return "indices are parameters too, as in `data Vec (A : Type) (n : Nat) : Type`";
  }
  if (expected == expectation::declaration_end && failure.found - 1 > start &&
      looks_like_declaration(failure.found - 1)) {
    return "declarations all start in the same column";
  }
  return {};
}

Diagnostic explain_unexpected(const SharedSource& source, const Token* start, const Failure& failure,
                              const ParserState& state) {
  const Token* found = failure.found;
  Span span = found->span;
  std::string description = quoted(source->text(span));
  std::string hint;
  const bool starts_next =
      found != start && found->column <= state.declaration_column && looks_like_declaration(found);
  if (found->kind == end || starts_next) {
    // What is missing belongs after the last token, which may be many lines above the next.
    if (found != start) span = {found[-1].span.end, found[-1].span.end};
    description = starts_next ? expectation::declaration_end : "the end of the input";
  } else if (!state.layout.admits(*found)) {
    hint = fmt::format("to continue the line above, indent this one beyond column {}", state.layout.column);
  } else {
    hint = hint_for(start, failure);
  }
  Diagnostic diagnostic = error(Code::parse_error, source, span,
                                fmt::format("expected {}, found {}", failure.expected, description), hint);
  const std::string_view expected = failure.expected;
  if (expected.ends_with(")`") || expected.ends_with("]`") || expected.ends_with("}`")) {
    if (const Token* bracket = open_bracket(start, found)) {
      diagnostic.labels.push_back(
          {{source, bracket->span}, fmt::format("this `{}` is still open", spelling(bracket->kind))});
    }
  }
  return diagnostic;
}

Diagnostic explain_nesting(const SharedSource& source, const Failure& failure, std::uint32_t limit) {
  Diagnostic diagnostic =
      failure.cause == Failure::Cause::too_deep
          ? error(Code::nesting_limit, source, failure.found->span,
                  fmt::format("nested more than {} levels deep", limit),
                  "raise the limit with `--max-nesting`")
          : error(Code::nesting_limit, source, failure.found->span, "nested too deeply for the stack",
                  "`--max-nesting` allows more than fits in memory; split the term into several definitions");
  diagnostic.severity = Severity::limit;
  return diagnostic;
}

/// Text has no zero bytes, and hardly any other control codes; random bytes are one ninth of them.
bool is_binary(std::string_view text) {
  const auto controls = std::ranges::count_if(
      text, [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < ' '); });
  return text.find('\0') != std::string_view::npos || controls > 2 + (std::ssize(text) / 32);
}

}  // namespace

Diagnostic explain(const SharedSource& source, const Token* start, const Failure& failure,
                   const ParserState& state) {
  if (failure.cause != Failure::Cause::unexpected_token)
    return explain_nesting(source, failure, state.max_nesting);
  if (auto diagnostic = explain_token(source, *failure.found)) return std::move(*diagnostic);
  if (auto diagnostic = explain_name(source, start, failure.found)) return std::move(*diagnostic);
  return explain_unexpected(source, start, failure, state);
}

Diagnostic explain_missing_header(const SharedSource& source, const Token& first) {
  if (is_binary(source->text())) {
    return error(Code::bad_encoding, source, {}, "this is a binary file, not pi-forall text");
  }
  if (auto diagnostic = explain_token(source, first)) return std::move(*diagnostic);
  const std::string hint = "start the file with `module Name where`";
  if (first.kind != end)
    return error(Code::missing_header, source, first.span, "the module header is missing", hint);
  const bool is_blank = source->text().find_first_not_of(" \t\n") == std::string_view::npos;
  return error(Code::missing_header, source, {},
               is_blank ? "the file is empty" : "the file has only comments", hint);
}

}  // namespace pi::detail
