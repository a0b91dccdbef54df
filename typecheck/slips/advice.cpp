#include "typecheck/slips/advice.hpp"

#include "typecheck/report/display.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/slips/trial.hpp"
#include "typecheck/slips/wording.hpp"

namespace pi::advice {
namespace {

/// A variable for each of `missing`, with a space before it. None captures a name in `term`.
std::string variables_for(std::span<const Binder> missing, std::string_view term) {
  constexpr std::size_t most = 6;
  std::string text;
  for (std::size_t i = 0; i < std::min(missing.size(), most); ++i) {
    std::string name(missing[i].name.is_wildcard() ? std::string_view("xyzuvw").substr(i, 1)
                                                   : missing[i].name.text());
    while (has_word(term, name) || has_word(text, name)) name += '\'';
    text += missing[i].brackets == Brackets::square ? fmt::format(" [{}]", name) : " " + name;
  }
  return missing.size() > most ? text + " ..." : text;
}

/// `unknown` stands for the type of a part that has none by itself.
std::string type_of_part(const Context<N>& context, const Term<N>& term, std::string_view unknown,
                         int depth) {
  Checker& checker = *context->checker;
  const auto* pair = term.as<Construct>();
  if (pair != nullptr && pair->shape.notation == Notation::pair && depth > 0) {
    const std::string first = type_of_part(context, pair->arguments[0].term, "A", depth - 1);
    const std::string second = type_of_part(context, pair->arguments[1].term, "B", depth - 1);
    return fmt::format("{} * {}", first.find('*') == std::string::npos ? first : "(" + first + ")", second);
  }
  std::string text(unknown);
  on_trial(checker, [&] {
    const Value type = inferred_value(context, term).typed.type;
    if (type != checker.unknown) text = show_briefly(checker, context->all(), type);
  });
  return text;
}

}  // namespace

std::string saturated(const Checker& checker, Span span, std::size_t given,
                      std::span<const Binder> declared) {
  const std::string term = wording::quoted(*checker.source, span);
  return term + variables_for(declared.subspan(given), term);
}

std::string as_function(const Checker& checker, Span span, std::size_t given,
                        std::span<const Binder> declared) {
  const std::string term = wording::quoted(*checker.source, span);
  const std::string variables = variables_for(declared.subspan(given), term);
  return fmt::format("(\\{}. {}{})", variables.substr(1), term, variables);
}

std::string annotated_pair(const Context<N>& context, const Term<N>& pair) {
  constexpr int most_levels = 3;
  return fmt::format("({} : {})", wording::quoted(*context->checker->source, pair.note(), "(..., ...)"),
                     type_of_part(context, pair, {}, most_levels));
}

}  // namespace pi::advice
