// The state and the two judgements that the rules with levels share.
//
// Their terms are known to be well typed, so they report nothing, and check neither coverage nor relevance.
#pragma once

#include "typecheck/safety/retyping.hpp"

namespace pi::safety {

class Retyping {
 public:
  Retyping(Checker& its_checker, const Strata& its_strata, Levels& its_levels, Universes& its_universes,
           const Strata::Copies& group)
      : checker(its_checker),
        strata(its_strata),
        levels(its_levels),
        universes(its_universes),
        scheme(group.scheme),
        meets_levels(group.meets_levels) {}

  Checker& checker;
  Evaluator& evaluator = checker.evaluator;
  const Strata& strata;
  Levels& levels;
  Universes& universes;
  const Scheme& scheme;
  bool meets_levels;  ///< if not, comparing types can tell nothing new

  /// Those of the definition at hand that are in scope.
  Sequence<Typed> parameters;
  Sequence<RecursiveCall> calls;
  std::deque<Ceiling> ceilings;

  void move_to(Span span) {
    if (span != Span()) universes.move_to(span);
  }

  Value any_universe() { return levels.universe(universes.fresh()); }
  /// The levels for a use of a name whose value takes none.
  Value levels_for(const Stratum& used);
  /// The same type, or any larger one if it is a universe.
  Value widened(const Value& type);

  /// Weak head normal form, which must be of that kind.
  Value unfold(const Value& type, Kind kind);
  void require_equal(const Value& a, const Value& b);
  /// Cumulativity: a term of the type `found` has the type `expected`.
  void require_within(Value found, Value expected);

  void note_call(const Stratum& callee, Span span, std::span<const Sized> arguments, Sequence<Span> places);

 private:
  Value cheap_head(const Value& type);
  void require_within(Value found, Value expected, std::size_t& arrows_left);
};

struct Entry {
  Value type;
  const Ceiling* ceiling = nullptr;
};

template <class N> struct Scope {
  Retyping* state;
  Bindings<N> values;
  rebound::ValueEnv<Entry, N> entries;

  Value value_of(const Term<N>& term) const { return fold<N>(values, term); }

  template <class P> Scope<Plus<P, N>> with(rebound::Size<P> size, const Sized* variables) const {
    return {state, values.append(size, [&](std::uint32_t i) { return variables[i].typed.value; }),
            entries.append(
                size, [&](std::uint32_t i) { return Entry{variables[i].typed.type, variables[i].ceiling}; })};
  }
  Scope<S<N>> with(const Sized& variable) const { return with(rebound::size_of<S<Z>>, &variable); }
};

/// What a term is to its declaration. The binders of a result are the declaration's parameters.
enum class Role : std::uint8_t { part, result_of_body, result_of_signature };

Value infer_in(const Scope<N>& scope, const Term<N>& term, Role role);
inline constexpr auto infer = rebound::generic<infer_in>;

void check_in(const Scope<N>& scope, const Term<N>& term, const Value& type, Role role);
inline constexpr auto check = rebound::generic<check_in>;

const Ceiling* ceiling_of(const Scope<N>& scope, const Term<N>& term);

// retyping_data.cpp
Value infer_datatype(const Scope<N>& scope, const Data<N>& type);
/// The type of a constructor or a numeral that has only one.
Value only_type(Retyping& state, const Global* datatype);
void check_constructor(const Scope<N>& scope, const Construct<N>& value, const Value& type);
void check_numeral(Retyping& state, std::uint64_t number, Value type);
void check_case(const Scope<N>& scope, const Case<N>& term, const Value& type, Role role);
Value infer_conditional(const Scope<N>& scope, const Case<N>& term, Role role);
void check_declaration(const Scope<S<Z>>& scope, const StratifiedDatatype& datatype);

}  // namespace pi::safety
