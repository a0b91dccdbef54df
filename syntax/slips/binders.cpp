// Lambdas and function types as other languages write them.
#include <fmt/core.h>

#include <algorithm>

#include "syntax/slips/detectors.hpp"
#include "syntax/text.hpp"

namespace pi::slips {
namespace {

using enum TokenKind;

constexpr std::size_t most_quoted_names = 4;

/// The token after the variables and bracketed groups that start at `token`.
const Token* after_parameters(const Suspect& suspect, const Token* token) {
  constexpr int most = 32;
  for (int count = 0; count < most && (variables | tokens::opening).contains(token->kind); ++count)
    token = suspect.after_atom(token);
  return token;
}

/// `\x y. ...`, for the parameters from `first` up to `stop`, without their types.
std::string lambda_of(const Suspect& suspect, std::string names, const Token* first, const Token* stop) {
  for (const Token* atom = first; atom < stop; atom = suspect.after_atom(atom)) {
    const bool is_group = tokens::opening.contains(atom->kind);
    const Token* token = is_group ? atom + 1 : atom;
    for (; variables.contains(token->kind) && (is_group || token == atom); ++token) {
      const std::string variable = suspect.quote(token, token + 1, "x");
      names += names.empty() ? "" : " ";
      names += is_group && atom->kind != open_paren ? fmt::format("[{}]", variable) : variable;
    }
  }
  constexpr std::size_t longest = 40;
  return fmt::format("`\\{}. ...`", names.empty() || names.size() > longest ? "x" : names);
}

/// `(x y : A)`, in any brackets.
struct Group {
  const Token* open;
  const Token* colon;
  const Token* close;
  std::vector<const Token*> names;
};

std::optional<Group> group_at(const Suspect& suspect, const Token* open) {
  if (!tokens::opening.contains(open->kind)) return std::nullopt;
  Group group{open, open + 1, suspect.partner(open), {}};
  while (variables.contains(group.colon->kind)) {
    group.names.push_back(group.colon++);
    if (group.colon->kind == comma) ++group.colon;
  }
  if (group.names.empty() || group.colon->kind != colon || group.close == suspect.end()) return std::nullopt;
  return group;
}

/// One binder for each name. In a function type each has its arrow.
std::string spelt_out(const Suspect& suspect, const Group& group) {
  const std::string type = suspect.quote(group.colon + 1, group.close, "...");
  const bool has_arrows = !suspect.is_datatype() || group.close[1].kind == arrow;
  const bool is_round = group.open->kind == open_paren;
  std::string text;
  for (const Token* variable :
       std::span(group.names).first(std::min(group.names.size(), most_quoted_names))) {
    text += fmt::format("{}{} : {}{}{} ", is_round ? '(' : '[', suspect.quote(variable, variable + 1, "x"),
                        type, is_round ? ')' : ']', has_arrows ? " ->" : "");
  }
  if (has_arrows || group.names.size() > most_quoted_names) return fmt::format("`{}...`", text);
  text.pop_back();
  return fmt::format("`{}`", text);
}

Slip curly_binder(const Suspect& suspect, const Group& group) {
  if (!suspect.stops_within(group.open, group.close)) return std::nullopt;
  for (const Token* token = group.colon; token < group.close; token = suspect.after_atom(token)) {
    if (token->kind == bar) return std::nullopt;
    if (token != suspect.misfit() || token->kind == colon) continue;
    return suspect.accuse(Code::foreign_form, token, token,
                          "the two parts of a dependent pair type are separated by `|`",
                          "write `{x : A | B}`");
  }
  Diagnostic error =
      suspect.accuse(Code::foreign_form, group.open, group.close, "a parameter is not written in braces",
                     "write " + spelt_out(suspect, group));
  error.hints.emplace_back(
      "outside the `implicit` dialect, bind it as in `\\[A]. ...`, and pass it as in `f [Nat]`");
  return error;
}

/// `(List A : Type) -> B` is a type with an annotation, which may have errors of its own.
Slip grouped_names(const Suspect& suspect, const Group& group) {
  const bool is_binding = (arrow | open_paren | open_square).contains(group.close[1].kind);
  if (group.names.size() < 2 || !(is_binding || suspect.is_datatype())) return std::nullopt;
  const bool is_of_types = group.colon[1].kind == type && group.colon + 2 == group.close;
  const auto is_unknown = [&](const Token* token) { return suspect.is_unknown(token); };
  const bool is_domain = group.close[1].kind == arrow && !(term_ends | equals).contains(group.open[-1].kind);
  const bool is_no_type = is_domain && !is_of_types && suspect.is_blamed(group.open, group.colon);
  if (!suspect.stops_within(group.open + 1, group.colon) && !std::ranges::all_of(group.names, is_unknown) &&
      !is_no_type) {
    return std::nullopt;
  }
  return suspect.accuse(Code::foreign_form, group.open, group.close,
                        "each variable needs a binder of its own", "write " + spelt_out(suspect, group));
}

/// `(x : A)` that no arrow follows is the variable x with an annotation.
Slip binder_without_arrow(const Suspect& suspect, const Group& group) {
  const Token* next = group.close + 1;
  if (group.names.size() != 1 || suspect.is_datatype()) return std::nullopt;
  if (!suspect.is_unknown(group.names.front()) && (suspect.misfit() != next || suspect.expected() != "`->`"))
    return std::nullopt;
  if (next->kind == star) {
    return suspect.accuse(Code::foreign_form, group.open, next, "`*` binds no variable",
                          fmt::format("a dependent pair type is written `{{{} | ...}}`",
                                      suspect.quote(group.open + 1, group.close, "x : A")));
  }
  if (!group_at(suspect, next) || after_parameters(suspect, next)->kind != arrow) return std::nullopt;
  return suspect.accuse(Code::foreign_form, group.open, group.close, "each binder needs an arrow of its own",
                        "write " + spelt_out(suspect, group));
}

/// `f {A}` and `\{A}. e`
Slip curly_argument(const Suspect& suspect) {
  const Token* found = suspect.misfit();
  if (suspect.parses() || suspect.is_datatype()) return std::nullopt;
  const Token* open = std::ranges::find(found - 2, found + 1, open_brace, &Token::kind);
  if (open > found || !(term_ends | backslash | wildcard).contains(open[-1].kind)) return std::nullopt;
  const Token* close = suspect.partner(open);
  const auto is_foreign = [](const Token& token) {
    return (bar | stray | semicolon | equals | arrow).contains(token.kind);
  };
  if (close == suspect.end() || close == open + 1 || std::any_of(open, close, is_foreign))
    return std::nullopt;
  return suspect.accuse(Code::foreign_form, open, close, "an argument is not written in braces",
                        fmt::format("write `[{}]`", suspect.quote(open + 1, close, "...")));
}

}  // namespace

Slip foreign_lambda(const Suspect& suspect) {
  constexpr std::string_view greek = "λ";
  for (const Token& token : suspect) {
    const std::string_view word = suspect.text(&token);
    const bool is_greek = word.starts_with(greek);
    if (token.kind != name || !(is_greek || word == "fun" || word == "fn" || word == "lambda")) continue;
    if ((backslash | data).contains((&token)[-1].kind)) continue;
    const Token* stop = after_parameters(suspect, &token + 1);
    const bool is_fat_arrow = stop->kind == equals && suspect.text(stop + 1) == ">";
    if (stop == &token + 1 && (!is_greek || word == greek)) continue;
    if (!(arrow | dot | comma | colon | stray).contains(stop->kind) && !is_fat_arrow) continue;
    // `fun x, y` is a pair if `fun` has been defined, and `fun x + 1` is no lambda.
    const bool is_separator = stop->kind != stray || suspect.text(stop) == "↦" || suspect.text(stop) == "⇒";
    const bool is_blamed = suspect.stops_within(&token + 1, is_fat_arrow ? stop + 1 : stop) &&
                           suspect.expected() != "`:` or `=`";
    const bool is_unknown = suspect.is_unknown(&token) && stop->kind != colon;
    if (!is_separator || (!is_blamed && !is_unknown)) continue;
    const std::string attached = is_greek ? printable(word.substr(greek.size())) : "";
    return suspect.accuse(is_greek && !suspect.parses() ? Code::bad_character : Code::foreign_form, &token,
                          &token,
                          is_greek ? "`λ` (U+03BB) is a letter, and does not start a function"
                                   : fmt::format("`{}` does not start a function", word),
                          "write " + lambda_of(suspect, attached, &token + 1, stop));
  }
  return std::nullopt;
}

Slip foreign_quantifier(const Suspect& suspect) {
  for (const Token& token : suspect) {
    const std::string_view word = suspect.text(&token);
    const bool is_pair = word == "exists" || word == "Σ";
    if (!is_pair && word != "forall" && word != "Π") continue;
    const Token* stop = after_parameters(suspect, &token + 1);
    if (stop == &token + 1 || !(arrow | dot | comma | colon).contains(stop->kind)) continue;
    if (!suspect.is_unknown(&token) && !suspect.stops_within(&token + 1, stop)) continue;
    return suspect.accuse(
        Code::foreign_form, &token, &token, fmt::format("`{}` is not a keyword", word),
        is_pair ? "a dependent pair type is written `{x : A | B}`"
                : "give each variable a type and an arrow, as in `[A : Type] -> (x : A) -> ...`");
  }
  return std::nullopt;
}

Slip foreign_binder(const Suspect& suspect) {
  if (suspect.has_groups()) return std::nullopt;
  for (const Token& token : suspect) {
    const std::optional<Group> group = group_at(suspect, &token);
    // Braces after `where` hold a block, and a lambda has an error of its own for a typed variable.
    const TokenKind before = (&token)[-1].kind;
    if (!group || before == backslash || (token.kind == open_brace && before == where)) continue;
    if (token.kind == open_brace) {
      if (Slip slip = curly_binder(suspect, *group)) return slip;
      continue;
    }
    if (Slip slip = grouped_names(suspect, *group)) return slip;
    if (Slip slip = binder_without_arrow(suspect, *group)) return slip;
  }
  return curly_argument(suspect);
}

/// `map : (a -> b) -> List a -> List b`
Slip unbound_variables(const Suspect& suspect) {
  const auto is_unbound_letter = [](const Diagnostic& error) {
    return error.code == Code::unknown_name && error.location.span.end - error.location.span.begin == 1;
  };
  if (suspect.parses() && suspect.begin()[1].kind == colon &&
      std::ranges::all_of(suspect.findings(), is_unbound_letter)) {
    Diagnostic first =
        std::ranges::min(suspect.findings(), {}, [](const Diagnostic& it) { return it.location.span.begin; });
    first.hints = {"a signature binds each of its variables itself, as in `[A : Type] -> (n : Nat) -> ...`"};
    return first;
  }
  return std::nullopt;
}

}  // namespace pi::slips
