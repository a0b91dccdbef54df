#include "typecheck/slips/pattern_warnings.hpp"

#include <fmt/core.h>

#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "typecheck/slips/trial.hpp"

namespace pi {
namespace {

/// Inference adds variables too, which have no place.
bool is_written(const Local& variable) {
  return !variable.binder.name.is_wildcard() && variable.binder.span != Span();
}

void warn_of_repeat(Checker& checker, const Binder& earlier, const Binder& later) {
  checker.report({.code = Code::repeated_variable,
                  .severity = Severity::warning,
                  .location = checker.locate(later.span),
                  .message = fmt::format("`{}` is bound twice in this pattern", later.name.text()),
                  .labels = {{checker.locate(earlier.span), "this one is hidden"}},
                  .hints = {"the two are not compared: give them different names, or write `_` for one"}});
}

void warn_of_repeats(Checker& checker, std::span<const Local> bound) {
  constexpr std::size_t most_compared_in_pairs = 16;
  if (bound.size() > most_compared_in_pairs) {
    boost::unordered_flat_map<Symbol, const Binder*> latest;
    for (const Local& local : bound) {
      if (!is_written(local)) continue;
      const Binder* earlier = std::exchange(latest[local.binder.name], &local.binder);
      if (earlier != nullptr) return warn_of_repeat(checker, *earlier, local.binder);
    }
    return;
  }
  for (std::size_t later = 1; later < bound.size(); ++later) {
    const Binder& binder = bound[later].binder;
    for (std::size_t earlier = 0; earlier < later && is_written(bound[later]); ++earlier) {
      if (bound[earlier].binder.name == binder.name && is_written(bound[earlier]))
        return warn_of_repeat(checker, bound[earlier].binder, binder);
    }
  }
}

/// For the type of what a `case` examines, which has been evaluated already.
const Datatype* datatype_behind(Checker& checker, const Value& type) {
  const Datatype* datatype = nullptr;
  within_few_steps(checker, [&] {
    const Value unfolded = checker.evaluator.force(type);
    if (unfolded->kind == Kind::datatype) datatype = &datatype_of(unfolded);
  });
  return datatype;
}

/// For the type of a field, which may compute for ever. A warning must cost no verdict.
const Datatype* datatype_as_written(const Value& type) {
  if (type->kind == Kind::datatype) return &datatype_of(type);
  const std::optional<Closure> text = text_of(*type);
  if (!text || text->form() != form<Data>) return nullptr;
  return text->open([](const auto&, auto term) { return &as_datatype(*term.template get<Data>().datatype); });
}

/// A misspelling seldom spoils both ends of a name, and this is far cheaper to ask than how near two are.
bool share_an_end(std::string_view a, std::string_view b) {
  const auto are_alike = [](char left, char right) { return (left | 0x20) == (right | 0x20); };
  return are_alike(a.front(), b.front()) || are_alike(a.back(), b.back());
}

/// Fields are often named after constructors that have fields, as in `Node left right`.
std::string nearest_constructor(const Datatype& datatype, std::string_view name, bool is_field) {
  constexpr std::size_t most_compared = 256;
  NearestName nearest(name);
  for (const Constructor& constructor :
       std::span(datatype.constructors).first(std::min(datatype.constructors.size(), most_compared))) {
    const std::string_view known = constructor.shape.name.text();
    if ((constructor.shape.brackets.empty() || !is_field) && share_an_end(known, name))
      nearest.consider(known);
  }
  return nearest.best();
}

[[gnu::noinline]] void warn_if_misspelt(Checker& checker, const Local& variable, bool is_field, Span body) {
  const std::string_view name = variable.binder.name.text();
  const Datatype* datatype =
      is_field ? datatype_as_written(variable.type) : datatype_behind(checker, variable.type);
  if (datatype == nullptr || datatype->constructors.empty()) return;
  const bool is_hidden = datatype->find(variable.binder.name) != nullptr;
  const std::string nearest = nearest_constructor(*datatype, name, is_field);
  // Whole branches that start with a capital are meant as constructors, where constructors do.
  const bool looks_meant =
      is_capitalised(name) && !is_field && is_capitalised(datatype->constructors.front().shape.name.text());
  if (!is_hidden && nearest.empty() && !looks_meant) return;
  // A variable that is used was meant as one, unless it is spelt as only constructors are.
  const bool may_be_variable = !is_capitalised(name) || nearest.empty() || name.size() == 1;
  if (may_be_variable && has_word(checker.source->text(body), name)) return;
  checker.report({.code = Code::misspelt_constructor,
                  .severity = Severity::warning,
                  .location = checker.locate(variable.binder.span),
                  .message = fmt::format(
                      "`{}` is not a constructor in scope, so it is a variable and matches everything", name),
                  .hints = {is_hidden ? fmt::format("`import {}` would bring that constructor into scope",
                                                    datatype->module.text())
                            : !nearest.empty()
                                ? fmt::format("did you mean `{}`? To match everything, write `_`", nearest)
                                : fmt::format("`{}` has no such constructor. To match everything, write `_`",
                                              datatype->name.text())}});
}

}  // namespace

void warn_of_doubtful_variables(Checker& checker, const Pattern& pattern, std::span<const Local> bound,
                                Span body) {
  // Fields with short names, such as `n` and `xs`, are everywhere and mean nothing.
  constexpr std::size_t shortest_field = 3;
  if (bound.empty() || body == Span()) return;  // the latter is a copy, in a solution
  warn_of_repeats(checker, bound);
  for (const Local& variable : bound) {
    if (!is_written(variable)) continue;
    const std::string_view name = variable.binder.name.text();
    if (name.size() >= shortest_field || is_capitalised(name) || (pattern.is_variable() && name.size() > 1))
      warn_if_misspelt(checker, variable, !pattern.is_variable(), body);
  }
}

}  // namespace pi
