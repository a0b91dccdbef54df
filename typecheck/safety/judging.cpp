#include "typecheck/safety/judging.hpp"

namespace pi::safety {

Value Retyping::levels_for(const Stratum& used) {
  if (used.scheme == &scheme || used.scheme->slots.empty()) return levels.own();
  return levels.value_of(universes.instantiate(*used.scheme));
}

/// Null for a type that takes long to compute, which conversion may be able to compare without doing so.
Value Retyping::cheap_head(const Value& type) {
  constexpr std::uint64_t most_steps = 100'000;
  if (!type->is_suspended() && !type->is_neutral()) return type;
  const Budget::Ration ration(checker.budget, most_steps);
  return evaluator.try_force(type);
}

Value Retyping::widened(const Value& type) {
  const Value head = cheap_head(type);
  const std::optional<Universe> level = head ? levels.level_of(head) : std::nullopt;
  if (!level) return type;
  const Universe larger = universes.fresh();
  universes.require({*level, larger, false});
  return levels.universe(larger);
}

Value Retyping::unfold(const Value& type, Kind kind) {
  Value head = evaluator.force(type);
  if (head->kind != kind) throw Doubt();
  return head;
}

void Retyping::require_equal(const Value& a, const Value& b) {
  if (meets_levels && checker.conversion.difference(a, b)) throw Doubt();
}

void Retyping::require_within(Value found, Value expected) {
  // A type can share its parts, and have exponentially many arrows. Conversion takes the rest.
  std::size_t arrows_left = 256;
  if (meets_levels && expected != checker.unknown)
    require_within(std::move(found), std::move(expected), arrows_left);
}

//  i <= j                  A' <= A    B <= B'               A == B
//  ----------------        ---------------------------      ------
//  Type i <= Type j        (x : A) -> B <= (x : A') -> B'   A <= B
void Retyping::require_within(Value found, Value expected, std::size_t& arrows_left) {
  while (found != expected) {
    const Value large = cheap_head(expected);
    const std::optional<Universe> upper = large ? levels.level_of(large) : std::nullopt;
    if (upper) {
      const std::optional<Universe> lower = levels.level_of(found);
      if (!lower) throw Doubt();
      return universes.require({*lower, *upper, false});
    }
    const Value small = large && large->kind == Kind::pi && arrows_left > 0 ? cheap_head(found) : Value();
    if (!small || small->kind != Kind::pi) return require_equal(found, expected);
    --arrows_left;
    const FunctionType from(small);
    const FunctionType to(large);
    require_within(to.domain(), from.domain(), arrows_left);
    const Value x = evaluator.fresh_variable({});
    found = from.codomain(x);
    expected = to.codomain(x);
  }
}

void Retyping::note_call(const Stratum& callee, Span span, std::span<const Sized> arguments,
                         Sequence<Span> places) {
  const std::size_t followed = std::min(parameters.size(), most_followed);
  places.resize(std::min(places.size(), most_followed));
  RecursiveCall call{&universes.text(), callee.original, span, {Sequence<SizeChanges::Row>(followed)}, {},
                     std::move(places)};
  for (std::size_t i = 0; i < followed; ++i) {
    call.parameters.push_back(parameters[i].value->as<Variable>().name);
    for (std::size_t j = 0; j < call.arguments.size(); ++j)
      call.changes.add(i, j, change_of(checker, arguments[j], parameters[i]));
  }
  calls.push_back(std::move(call));
}

}  // namespace pi::safety
