// Terms as other languages, or the pi-forall of 2014, write them.
#include <fmt/core.h>

#include <algorithm>

#include "syntax/slips/detectors.hpp"

namespace pi::slips {
namespace {

using enum TokenKind;

constexpr TokenSet atom_starts = name | numeral | tokens::constants | open_paren | open_square;

/// The last token of that spelling before `stop`, or null.
const Token* last_before(const Suspect& suspect, const Token* stop, std::string_view word) {
  for (const Token* token = stop; token-- != suspect.begin();) {
    if (suspect.text(token) == word) return token;
  }
  return nullptr;
}

/// The innermost bracket around `token`, or null.
const Token* bracket_around(const Suspect& suspect, const Token* token) {
  while (token-- != suspect.begin()) {
    if (tokens::opening.contains(token->kind)) return token;
    if (tokens::closing.contains(token->kind) && suspect.partner(token) < token)
      token = suspect.partner(token);
  }
  return nullptr;
}

Diagnostic refl_pattern(const Suspect& suspect, const Token* found) {
  const Token* keyword = found[-1].kind == of || (found[-1].kind == open_brace && found[-2].kind == of)
                             ? last_before(suspect, found, "case")
                             : nullptr;
  if (keyword == nullptr) {
    return suspect.accuse(Code::foreign_form, found, found, "`Refl` is not a pattern",
                          "bind the proof to a variable `p`, and use it with `subst ... by p`");
  }
  const std::string proof = suspect.quote(keyword + 1, last_before(suspect, found, "of"), "p");
  return suspect.accuse(Code::foreign_form, found, found, "`Refl` is not a pattern",
                        fmt::format("write `subst e by {0}` in place of `case {0} of Refl -> e`", proof));
}

/// The tokens of an application.
struct Operand {
  const Token* first;
  const Token* stop;
};

Operand operand_before(const Suspect& suspect, const Token* stop) {
  const Token* first = stop;
  while (term_ends.contains(first[-1].kind))
    first = tokens::closing.contains(first[-1].kind) ? std::min(first - 1, suspect.partner(first - 1))
                                                     : first - 1;
  return {first, stop};
}

Operand operand_from(const Suspect& suspect, const Token* first) {
  const Token* stop = first;
  while (atom_starts.contains(stop->kind) && (stop == first || !suspect.starts_line(stop)))
    stop = suspect.after_atom(stop);
  return {first, stop};
}

/// The error that says that the whole operand is not a type, if there is one.
const Diagnostic* as_value(const Suspect& suspect, Operand operand) {
  while (operand.first->kind == open_paren && suspect.after_atom(operand.first) == operand.stop)
    operand = {operand.first + 1, operand.stop - 1};
  const auto found = std::ranges::find_if(suspect.findings(), [&](const Diagnostic& error) {
    return error.location.span == Span{operand.first->span.begin, operand.stop[-1].span.end} &&
           (error.mismatch ? error.mismatch->expected == "Type" && !error.mismatch->found.ends_with("Type")
                           : error.code == Code::unexpected_form);
  });
  return found == suspect.findings().end() ? nullptr : &*found;
}

bool is_number(const Diagnostic* error) {
  if (error == nullptr) return false;
  if (error->mismatch) return error->mismatch->found == "Nat";
  const std::string_view text = error->location.source->text(error->location.span);
  return text == known::zero.text() || text.starts_with(known::succ.text()) ||
         (text[0] >= '0' && text[0] <= '9');
}

std::string as_argument(const Suspect& suspect, Operand operand) {
  const std::string text = suspect.quote(operand.first, operand.stop, "...");
  return suspect.after_atom(operand.first) >= operand.stop ? text : fmt::format("({})", text);
}

}  // namespace

Slip old_annotation(const Suspect& suspect) {
  bool has_subst = false;
  for (const Token* token = suspect.begin(); token != suspect.end(); ++token) {
    has_subst |= token->kind == subst;
    if (has_subst && suspect.text(token) == "at" && term_ends.contains(token[-1].kind) &&
        (suspect.is_unknown(token) || (suspect.misfit() == token + 2 && token[2].kind == dot))) {
      return suspect.accuse(
          Code::old_spelling, token, token, "`subst ... at` is the 2014 form",
          "write `subst a by p` alone; to say what type it has, write `(subst a by p : A)`");
    }
    if (token->kind == open_square && token[1].kind == name && token[2].kind == close_square &&
        token[3].kind == of && suspect.is_unknown(token + 1) &&
        suspect.finding_at(token + 1, Code::not_a_function) != nullptr) {
      return suspect.accuse(Code::old_spelling, token, token + 2, "`case ... [eq] of` is the 2014 form",
                            "write `case a of`: each branch learns that `a` equals its pattern");
    }
  }
  return std::nullopt;
}

Slip foreign_match(const Suspect& suspect) {
  const Token* found = suspect.misfit();
  if (suspect.parses() || suspect.is_datatype()) return std::nullopt;
  const auto accuse = [&](const Token* last, std::string message, std::string hint) {
    return suspect.accuse(Code::foreign_form, found, last, std::move(message), std::move(hint));
  };
  const bool wants_term = suspect.expected() == "a term";
  if (found->kind == refl && !wants_term &&
      (variables | arrow | dot | equals | comma | close_paren).contains(found[1].kind))
    return refl_pattern(suspect, found);
  const Token* with = last_before(suspect, found, "with");
  if (const Token* match = with == nullptr ? nullptr : last_before(suspect, with, "match")) {
    return suspect.accuse(Code::foreign_form, match, match, "`match` is not a keyword",
                          "write `case a of`, and under it each branch, as in `Succ n -> e`, with no `|`");
  }
  if (found->kind == bar && found[-1].kind == of)
    return accuse(found, "a branch does not start with `|`",
                  "give each a line of its own, all in one column");
  if (found->kind == bar && suspect.expected() == "`->`")
    return accuse(found, "a branch has one pattern and no guard",
                  "write a branch for each, or use `if` after the `->`");
  if (found->kind == equals && suspect.text(found + 1) == ">" && suspect.expected() == "`->`")
    return accuse(found + 1, "the arrow is `->`, and not `=>`", "write `->`");
  if (found->kind == comma && suspect.expected() == "`of`") {
    return accuse(found, "a `case` examines one term",
                  "put one `case` inside another, or examine a pair: `case ((a, b) : A * B) of`");
  }
  return std::nullopt;
}

Slip foreign_literal(const Suspect& suspect) {
  const Token* found = suspect.misfit();
  if (suspect.parses()) return std::nullopt;
  const auto accuse = [&](const Token* first, const Token* last, std::string message, std::string hint) {
    return suspect.accuse(Code::foreign_form, first, last, std::move(message), std::move(hint));
  };
  const std::string_view text = suspect.text(found);
  const bool is_character =
      text == "'" && suspect.text(found + 1).ends_with('\'') && Suspect::touches_next(found);
  if (text == "\"" || text == "“" || is_character) {
    return accuse(
        found, found, "there are no strings or characters",
        "write a constructor of a datatype of your own, or a `List Nat`; a comment starts with `--`");
  }
  if (found[-1].kind == open_brace && text == "!")
    return accuse(found - 1, found, "a hole is not written `{! !}`", "write `PRINTME`");
  if (found->kind == close_square && found[-1].kind == open_square && suspect.expected() == "a term") {
    return accuse(found - 1, found, "`[]` is not a term",
                  "the empty list is `Nil`, and a bracketed argument is written out, as in `[Nat]`");
  }
  if (suspect.expected() == "a pattern" && found->kind == open_square && found[1].kind == close_square)
    return accuse(found, found + 1, "`[]` is not a pattern", "match a list with `Nil` and `Cons x xs`");
  if (text == "∷" || (found->kind == colon && found[1].kind == colon && Suspect::touches_next(found))) {
    return accuse(found, found->kind == colon ? found + 1 : found, "there is no operator `::`",
                  "write `Cons x xs` for a list, and `(a : A)` for an annotation");
  }
  const Token* bracket = bracket_around(suspect, found);
  if (found->kind == comma && bracket != nullptr && bracket->kind == open_square &&
      bracket[2].kind != colon && suspect.expected() == "`]`" &&
      suspect.partner(bracket)->kind == close_square) {
    return accuse(bracket, suspect.partner(bracket), "square brackets hold one argument, and not a list",
                  "write `Cons a (Cons b Nil)` for a list, and `[A] [B]` for two arguments");
  }
  if (found->kind == comma && bracket != nullptr && bracket->kind == open_paren &&
      suspect.expected() == "`)`" && std::ranges::find(bracket, found, comma, &Token::kind) != found) {
    return accuse(found, found, "a pair has two parts", "put one pair inside another, as in `(a, (b, c))`");
  }
  return std::nullopt;
}

Slip foreign_let(const Suspect& suspect) {
  const Token* found = suspect.misfit();
  if (suspect.parses() || found[-2].kind != let || suspect.expected() != "`=`") return std::nullopt;
  const std::string variable = suspect.quote(found - 1, found, "x");
  if (found->kind == colon) {
    return suspect.accuse(Code::foreign_form, found, found, "the variable of a `let` takes no type",
                          fmt::format("annotate its value: `let {} = (a : A) in ...`", variable));
  }
  if (!variables.contains(found->kind)) return std::nullopt;
  return suspect.accuse(Code::foreign_form, found, found, "the variable of a `let` takes no parameters",
                        fmt::format("write `let {} = (\\x. e : A -> B) in ...`", variable));
}

Slip star_as_times(const Suspect& suspect) {
  for (const Token& token : suspect) {
    if (token.kind != star || !suspect.parses()) continue;
    const Operand left = operand_before(suspect, &token);
    const Operand right = operand_from(suspect, &token + 1);
    // `*` binds more loosely than `=`, and one side of an equation may have any type.
    const Diagnostic* left_error = left.first[-1].kind == equals && left.first - 2 != suspect.begin()
                                       ? nullptr
                                       : as_value(suspect, left);
    const Diagnostic* right_error = right.stop->kind == equals ? nullptr : as_value(suspect, right);
    if (!is_number(left_error) && !is_number(right_error)) {
      if (left_error == nullptr || right_error == nullptr) continue;
      return suspect.accuse(Code::foreign_form, &token, &token,
                            "`*` forms the type of pairs, and takes two types",
                            "write `(a, b)` for a pair of values, or apply a function by name");
    }
    Diagnostic error = suspect.accuse(
        Code::foreign_form, &token, &token, "`*` forms the type of pairs, and does not multiply",
        fmt::format("to multiply, write `mult {} {}`, with `mult` from the library's `Nat`",
                    as_argument(suspect, left), as_argument(suspect, right)));
    error.hints.emplace_back("a pair of values is written `(a, b)`");
    return error;
  }
  return std::nullopt;
}

/// `f Succ n` gives `f` two arguments, and `Succ` none.
Slip bare_constructor(const Suspect& suspect) {
  for (const Token* token = suspect.begin(); token != suspect.end(); ++token) {
    if (!suspect.parses() || !term_ends.contains(token[-1].kind) || !atom_starts.contains(token[1].kind))
      continue;
    const Diagnostic* error = suspect.finding_at(token, Code::argument_count);
    const std::size_t arity = error == nullptr ? 0 : suspect.arity_of(token).value_or(0);
    if (arity == 0 || error->location.span != token->span) continue;
    const Token* stop = token + 1;
    std::size_t given = 0;
    for (; given < arity && atom_starts.contains(stop->kind); ++given) stop = suspect.after_atom(stop);
    const Token* last = operand_from(suspect, token).stop - 1;
    const bool has_extra = std::ranges::any_of(suspect.findings(), [&](const Diagnostic& other) {
      return other.code == Code::not_a_function && other.location.span.begin > token->span.begin &&
             other.location.span.end <= last->span.end;
    });
    if (given < arity || !has_extra) continue;
    Diagnostic slip = *error;
    slip.hints = {
        fmt::format("put it in parentheses with its arguments: `({})`", suspect.quote(token, stop, "C a"))};
    return slip;
  }
  return std::nullopt;
}

}  // namespace pi::slips
