#include "typecheck/rules/gaps.hpp"

#include <fmt/core.h>

#include "typecheck/engine/unfolder.hpp"
#include "typecheck/inference/inference.hpp"
#include "typecheck/inference/insertion.hpp"
#include "typecheck/rules/patterns.hpp"

namespace pi {
namespace {

/// Reads a gap for `assume_pattern`. A part that could not be written at its place counts as a variable.
struct GapCheck {
  Evaluator& evaluator;
  bool is_possible = true;
  bool is_writable = true;
  Sequence<Field> variables;

  Matched constructor(const Pattern& pattern, const Binder* /*field*/, const Value& type) const {
    if (pattern.is_variable() || !is_possible) return {};
    Value datatype = evaluator.force(type);
    if (datatype->kind != Kind::datatype || &datatype_of(datatype) != pattern.shape.datatype) return {};
    return {datatype_of(datatype).find(pattern.shape.name), std::move(datatype)};
  }

  Value variable(const Pattern& pattern, const Binder* /*field*/, const Value& type) {
    is_writable = is_writable && pattern.is_variable();
    return variables.emplace_back(Field{evaluator.fresh_variable({}), type}).value;
  }

  void impossible(const Pattern& /*pattern*/) { is_possible = false; }
};

enum class Emptiness : std::uint8_t { not_evident, no_constructor, false_equation };

Emptiness emptiness_of(Evaluator& evaluator, const Field& variable) {
  const auto head = [&](const Value& value) {
    return is_costly(evaluator, value) ? make_atom(Kind::unknown) : evaluator.force(value);
  };
  const Value type = head(variable.type);
  if (type->kind == Kind::equality) {
    const Value left = head(type->as<Compound>().fields()[0]);
    const Value right = head(type->as<Compound>().fields()[1]);
    const bool is_false = Constructed::covers(*left) && Constructed::covers(*right) &&
                          Constructed(*left).name() != Constructed(*right).name();
    return is_false ? Emptiness::false_equation : Emptiness::not_evident;
  }
  const auto is_possible = [&](const Constructor& constructor) {
    const Refinement::Extent learned(evaluator.refinement());
    Sequence<Field> fields;
    return assume_constructor(evaluator, variable.value, type, constructor, fields);
  };
  const bool is_empty = type->kind == Kind::datatype &&
                        datatype_of(type).state == Datatype::State::declared &&
                        std::ranges::none_of(datatype_of(type).constructors, is_possible);
  return is_empty ? Emptiness::no_constructor : Emptiness::not_evident;
}

/// Gives every part of a pattern a place, and its brackets, as if it had been written.
void place_at(Pattern& pattern, Span span, Brackets brackets) {
  rebound::check_stack();
  pattern.span = span;
  pattern.head = {
      pattern.is_variable() ? Symbol() : pattern.shape.name, {span.begin + 1, span.begin + 1}, brackets};
  for (std::size_t i = 0; i < pattern.arguments.size(); ++i)
    place_at(pattern.arguments[i], span, pattern.shape.brackets[i]);
}

/// `gap -> case x of {}`, or `gap -> contra x`.
Branch<N> absurd_branch(Pattern gap, std::uint32_t position, Emptiness emptiness, Span span) {
  place_at(gap, span, Brackets::none);
  recount(gap);
  return Branch<N>::bind(std::move(gap), [&]<class P>(rebound::Size<P> size) {
    using Inner = Plus<P, N>;
    const Term<Inner> x = Var<Inner>{rebound::bound_variable<N>(size, position)};
    return emptiness == Emptiness::false_equation ? Term<Inner>(Contra<Inner>{x}, span)
                                                  : Term<Inner>(Case<Inner>{x, {}, {}, {}}, span);
  });
}

}  // namespace

Need<N> need_for(const Context<N>& context, const Typed& scrutinee, const Pattern& gap, Effort effort,
                 Span span) {
  Checker& checker = *context->checker;
  const Refinement::Extent learned(checker.evaluator.refinement());
  Unifier unifier(checker.evaluator);
  GapCheck reader{checker.evaluator};
  const Value pattern = assume_pattern(unifier, gap, nullptr, scrutinee.type, reader);
  if (!reader.is_possible ||
      assume_match(checker, unifier, scrutinee.value, pattern, effort) != Matching::possible)
    return {false};
  const bool may_fill = checker.inference != nullptr && checker.inference->inserts() && reader.is_writable &&
                        !gap.is_variable();
  for (std::uint32_t i = 0; may_fill && i < reader.variables.size(); ++i) {
    if (const Emptiness emptiness = emptiness_of(checker.evaluator, reader.variables[i]);
        emptiness != Emptiness::not_evident)
      return {true, absurd_branch(gap, i, emptiness, span)};
  }
  return {true};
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
