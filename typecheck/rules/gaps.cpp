#include "typecheck/rules/gaps.hpp"

#include <fmt/core.h>

#include "typecheck/rules/patterns.hpp"

namespace pi {
namespace {

/// Reads a gap for `assume_pattern`. A part that could not be written at its place counts as a variable.
struct GapCheck {
  Evaluator& evaluator;
  bool is_possible = true;

  Matched constructor(const Pattern& pattern, const Binder* /*field*/, const Value& type) const {
    if (pattern.is_variable() || !is_possible) return {};
    Value datatype = evaluator.force(type);
    if (datatype->kind != Kind::datatype || &datatype_of(datatype) != pattern.shape.datatype) return {};
    return {datatype_of(datatype).find(pattern.shape.name), std::move(datatype)};
  }

  Value variable(const Pattern& /*pattern*/, const Binder* /*field*/, const Value& /*type*/) const {
    return evaluator.fresh_variable({});
  }

  void impossible(const Pattern& /*pattern*/) { is_possible = false; }
};

}  // namespace

bool needs_branch(Evaluator& evaluator, const Typed& scrutinee, const Pattern& gap, Effort effort) {
  const Refinement::Extent learned(evaluator.refinement());
  Unifier unifier(evaluator);
  GapCheck reader{evaluator};
  const Value pattern = assume_pattern(unifier, gap, nullptr, scrutinee.type, reader);
  return reader.is_possible && assume_match(evaluator, unifier, scrutinee.value, pattern, effort);
}

std::string spell(const Pattern& gap) {
  rebound::check_stack();
  if (gap.is_variable()) return "_";
  const Shape& shape = gap.shape;
  if (shape.name == known::prod && shape.brackets.size() == 2 &&
      std::ranges::count(shape.brackets, Brackets::square) == 0) {
    return fmt::format("({}, {})", spell(gap.arguments[0]), spell(gap.arguments[1]));
  }
  std::string text(shape.name.text());
  for (std::size_t i = 0; i < shape.brackets.size(); ++i) {
    const std::string field = spell(gap.arguments[i]);
    const bool is_atom = field.starts_with('(') || field.find(' ') == std::string::npos;
    text += shape.brackets[i] == Brackets::square ? " [" + field + "]"
            : is_atom                             ? " " + field
                                                  : " (" + field + ")";
  }
  return text;
}

}  // namespace pi
