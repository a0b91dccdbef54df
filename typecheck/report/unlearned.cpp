#include "typecheck/report/unlearned.hpp"

#include <fmt/core.h>

#include <ranges>

#include "typecheck/report/display.hpp"
#include "typecheck/slips/wording.hpp"

namespace pi {
namespace {

/// A subst is written for what it teaches. A case may be there only to choose, so it must show.
bool bears_on(Checker& checker, const Unlearned& equation, std::span<const Value> values) {
  if (equation.from == Unlearned::From::proof) return true;
  const Cell* waited_for = blocker_of((equation.left->is_neutral() ? equation.left : equation.right).get());
  return std::ranges::any_of(values, [&](const Value& value) {
    const Value stuck = stuck_part(checker, value);
    return stuck && blocker_of(stuck.get()) == waited_for;
  });
}

}  // namespace

bool explain_unlearned(Checker& checker, std::span<const Local> locals, std::span<const Value> values,
                       Diagnostic& diagnostic) {
  const auto latest_first = std::views::reverse(checker.unlearned);
  const auto found =
      std::ranges::find_if(latest_first, [&](const Unlearned& it) { return bears_on(checker, it, values); });
  if (found == latest_first.end()) return false;
  const Unlearned& equation = *found;
  const std::string written = wording::quoted(*checker.source, equation.source);
  const bool is_subst = equation.from == Unlearned::From::proof;
  const bool is_cycle = equation.left->kind == Kind::variable || equation.right->kind == Kind::variable;
  diagnostic.hints.push_back(fmt::format(
      "{} learned nothing from `{} = {}`: {}",
      is_subst ? fmt::format("`subst ... by {}`", written) : fmt::format("matching on `{}`", written),
      show_briefly(checker, locals, equation.left), show_briefly(checker, locals, equation.right),
      is_cycle ? "the variable is on both sides" : "only a variable can be replaced"));
  diagnostic.hints.push_back(
      std::string(
          is_subst ? "rewrite with `transport`, `trans` or `f_equal` from `Equality`"
                   : "match on a variable instead: pass the term, and `Refl` for its equation, to a helper") +
      (checker.evaluator.dialect() == Dialect::tutorial
           ? ""
           : ",\nor start the file with {-# DIALECT implicit #-}, where any stuck term can be replaced"));
  return true;
}

}  // namespace pi
