// Declarations as other languages write them. None of these parses.
#include <fmt/core.h>

#include <algorithm>

#include "syntax/slips/detectors.hpp"
#include "syntax/slips/foreign_words.hpp"

namespace pi::slips {
namespace {

using enum TokenKind;

constexpr TokenSet field_starts = name | type | open_paren | open_square;

/// ` (x : A) (y : B)`, for the `{ x :: A, y :: B }` at `brace`.
std::string respelt_record(const Suspect& suspect, const Token* brace) {
  std::string fields;
  for (const Token* field = brace + 1; field->kind == name && field[1].kind == colon;) {
    const Token* first = field + (field[2].kind == colon ? 3 : 2);
    const Token* stop = first;
    while (!(comma | close_brace | end).contains(stop->kind)) stop = suspect.after_atom(stop);
    fields +=
        fmt::format(" ({} : {})", suspect.quote(field, field + 1, "x"), suspect.quote(first, stop, "..."));
    field = stop->kind == comma ? stop + 1 : stop;
  }
  return fields;
}

/// `C of (a) (L a)`, for the `C a (L a)` at `token`, which is moved past it.
std::string respelt_constructor(const Suspect& suspect, const Token*& token) {
  constexpr std::size_t longest = 60;
  std::string text = suspect.quote(token, token + 1, "C");
  token += token[1].kind == of ? 2 : 1;
  std::string fields;
  for (;
       field_starts.contains(token->kind) && suspect.text(token) != "deriving" && !suspect.starts_line(token);
       token = suspect.after_atom(token)) {
    const std::string field = suspect.quote(token, suspect.after_atom(token), "(...)");
    const bool is_bracketed = field.starts_with('(') || field.starts_with('[');
    fields += is_bracketed ? " " + field : fmt::format(" ({})", field);
  }
  if (token->kind == open_brace) {
    fields += respelt_record(suspect, token);
    token = suspect.after_atom(token);
  }
  if (!fields.empty()) text += " of" + (fields.size() > longest ? " ..." : fields);
  return text;
}

/// `data L (a : Type) : Type where`, for the tokens from `data` up to `stop`.
std::string respelt_header(const Suspect& suspect, const Token* keyword, const Token* stop) {
  constexpr std::size_t longest = 60;
  std::string parameters;
  for (const Token* token = keyword + 2; token < stop; token = suspect.after_atom(token)) {
    const std::string parameter = suspect.quote(token, suspect.after_atom(token), "(...)");
    parameters += token->kind == name ? fmt::format(" ({} : Type)", parameter) : " " + parameter;
  }
  return fmt::format("data {}{} : Type where", suspect.quote(keyword + 1, keyword + 2, "T"),
                     parameters.size() > longest ? " ..." : parameters);
}

/// `data T a = A | B a`
Diagnostic haskell_datatype(const Suspect& suspect, const Token* keyword, const Token* stop,
                            const Token* sign) {
  constexpr int most_constructors = 6;
  std::string text = "write\n" + respelt_header(suspect, keyword, stop);
  const Token* token = sign;
  for (int count = 0; (equals | bar).contains(token->kind) && token[1].kind == name; ++count) {
    if (count == most_constructors) {
      text += "\n  ...";
      break;
    }
    ++token;
    text +=
        token->name == keyword[1].name ? "\n  Mk" : "\n  ";  // a datatype shares no name with its constructor
    text += respelt_constructor(suspect, token);
  }
  return suspect.accuse(Code::foreign_form, sign, sign,
                        "a datatype lists its constructors after `where`, and not after `=`", text);
}

Slip in_header(const Suspect& suspect, const Token* keyword) {
  const Token* found = suspect.misfit();
  const Token* stop = keyword + 2;
  while ((name | open_paren | open_square).contains(stop->kind) && !suspect.starts_line(stop))
    stop = suspect.after_atom(stop);
  const bool has_sort = stop->kind == colon && (type | name).contains(stop[1].kind);
  const Token* next = has_sort ? stop + 2 : stop;
  if (next->kind == equals && found <= next) return haskell_datatype(suspect, keyword, stop, next);
  if (next->kind != where || found > next) return std::nullopt;
  const std::string hint = fmt::format("write `{}`", respelt_header(suspect, keyword, stop));
  if (found < stop && suspect.expected() == "`:`" && found->kind == name)
    return suspect.accuse(Code::foreign_form, found, found, "a parameter of a datatype needs its type", hint);
  if (found < stop) return std::nullopt;
  return suspect.accuse(Code::foreign_form, found, found, "the header of a datatype ends in `: Type where`",
                        hint);
}

Slip in_constructors(const Suspect& suspect) {
  const Token* found = suspect.misfit();
  const auto accuse = [&](std::string message, std::string hint) {
    return suspect.accuse(Code::foreign_form, found, found, std::move(message), std::move(hint));
  };
  if (suspect.expected() == "`)`" || suspect.expected() == "`]`") return std::nullopt;
  if (found->kind == bar)
    return accuse("constructors are not separated by `|`", "give each a line of its own, all in one column");
  if (found->kind == colon && found[-1].kind == name) {
    return accuse("a constructor is declared by its fields, and not by its type",
                  "write `Zero` for `Zero : Nat`, and `Succ of (Nat)` for `Succ : Nat -> Nat`;\n"
                  "an index is fixed by an equation, as in `Nil of [n = 0]`");
  }
  const Token* constructor = found - (found[-1].kind == of ? 2 : 1);
  const bool is_first =
      suspect.starts_line(constructor) || (where | open_brace | semicolon).contains(constructor[-1].kind);
  if (!field_starts.contains(found->kind) || constructor->kind != name || !is_first ||
      suspect.starts_line(found))
    return std::nullopt;
  if (suspect.text(constructor) == "deriving")
    return suspect.accuse(Code::foreign_form, constructor, constructor, "there is no `deriving`",
                          "remove it, and define the functions that you need");
  return accuse("the fields of a constructor follow `of`, each in parentheses",
                fmt::format("write `{}`", respelt_constructor(suspect, constructor)));
}

}  // namespace

Slip foreign_declaration(const Suspect& suspect) {
  const Token* first = suspect.begin();
  const Token* found = suspect.misfit();
  if (suspect.parses()) return std::nullopt;
  const ForeignKeyword* keyword = foreign_keyword(first);
  if (keyword != nullptr && found == first + 1) {
    return suspect.accuse(Code::foreign_form, first, first,
                          fmt::format("`{}` is not a keyword", keyword->word), std::string(keyword->advice));
  }
  const Token* sign = found->kind == equals ? found - 1 : found;
  if (sign->kind != colon || sign[1].kind != equals || !Suspect::touches_next(sign)) return std::nullopt;
  const bool is_typed = sign != first + 1 && first[1].kind == colon;
  return suspect.accuse(
      Code::foreign_form, sign, sign + 1, "a definition is written with `=`, and not `:=`",
      is_typed ? "write the signature, `x : A`, and under it the definition, `x = a`" : "write `=`");
}

Slip foreign_datatype(const Suspect& suspect) {
  if (suspect.parses() || !suspect.is_datatype()) return std::nullopt;
  const Token* keyword = std::ranges::find(suspect, data, &Token::kind);
  if (keyword[1].kind != name) return std::nullopt;
  const bool is_in_header =
      std::ranges::find(keyword, suspect.misfit(), where, &Token::kind) == suspect.misfit();
  return is_in_header ? in_header(suspect, keyword) : in_constructors(suspect);
}

Slip where_clause(const Suspect& suspect) {
  const Token* found = suspect.misfit();
  if (suspect.parses() || found->kind != where || suspect.is_datatype() ||
      !term_ends.contains(found[-1].kind))
    return std::nullopt;
  if (suspect.expected() == "`of`" || suspect.expected() == "`:` or `=`") return std::nullopt;
  return suspect.accuse(
      Code::foreign_form, found, found, "a definition cannot have a `where` clause",
      "write `let x = a in ...` before the use, or declare the helper above, at the top level");
}

}  // namespace pi::slips
