// The rules with levels for datatypes, their values, and `case`.
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/patterns.hpp"
#include "typecheck/safety/judging.hpp"

namespace pi::safety {
namespace {

using SizedList = boost::container::small_vector<Sized, 6>;

const Constructor& constructor_of(const Value& datatype, Symbol name, std::size_t fields) {
  const Constructor* constructor = datatype_of(datatype).find(name);
  if (constructor == nullptr || constructor->shape.brackets.size() != fields) throw Doubt();
  return *constructor;
}

void check_arguments(const Scope<N>& scope, const Argument<N>* next, TelescopeClosure telescope) {
  const Span whole = scope.state->universes.span();
  walk(
      std::move(telescope),
      [&](const Binder&, const Value& type) {
        check(scope, next->term, type, Role::part);
        return scope.value_of(next++->term);
      },
      [&](const Value& left, const Value& right) {
        scope.state->move_to(whole);
        scope.state->require_equal(left, right);
      });
}

/// The type of each entry is in `universe`, or in any if that is null.
void check_telescope_in(const Scope<N>& scope, const Telescope<N>& telescope, const Value& universe,
                        SizedList& declared) {
  rebound::check_stack();
  Retyping& state = *scope.state;
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    state.move_to(telescope.note());
    check(scope, entry->type, universe ? universe : state.any_universe(), Role::part);
    declared.push_back(
        {{state.evaluator.fresh_variable(entry->rest.pattern().name.name), scope.value_of(entry->type)},
         nullptr});
    rebound::generic<check_telescope_in>(scope.with(declared.back()), entry->rest.body(), universe, declared);
  } else if (const auto* equation = telescope.as<TelescopeSyntax::Equate>()) {
    check(scope, equation->right, infer(scope, equation->left, Role::part), Role::part);
    Unifier(state.evaluator).assume(scope.value_of(equation->left), scope.value_of(equation->right));
    check_telescope_in(scope, equation->rest, universe, declared);
  }
}
constexpr auto check_telescope = rebound::generic<check_telescope_in>;

/// Collects the variables of a pattern for `assume_pattern`.
struct PatternReader {
  Retyping& state;
  const Ceiling* below_scrutinee;
  SizedList bound;
  bool is_impossible = false;

  Matched constructor(const Pattern& pattern, const Binder* /*field*/, const Value& type) const {
    if (pattern.is_variable() || is_impossible) return {};
    Value datatype = state.unfold(type, Kind::datatype);
    return {&constructor_of(datatype, pattern.shape.name, pattern.arguments.size()), std::move(datatype)};
  }

  Value variable(const Pattern& pattern, const Binder* field, const Value& type) {
    const bool is_irrelevant = field != nullptr && state.evaluator.is_irrelevant(field->brackets);
    bound.push_back({{state.evaluator.fresh_variable(pattern.head.name), type},
                     is_irrelevant ? nullptr : below_scrutinee});
    return bound.back().typed.value;
  }

  void impossible(const Pattern& /*pattern*/) { is_impossible = true; }
};

/// Learns what the branch did when it was checked. False if it is never taken.
bool assume_branch(Unifier& unifier, const Pattern& pattern, const Sized& scrutinee, PatternReader& reader,
                   Effort effort) {
  Retyping& state = reader.state;
  if (pattern.is_variable()) return reader.bound.push_back(scrutinee), true;
  const Value value = scrutinee.typed.type == state.checker.unknown
                          ? make_constructor(pattern.shape, {})
                          : assume_pattern(unifier, pattern, nullptr, scrutinee.typed.type, reader);
  return !reader.is_impossible &&
         assume_match(state.checker, unifier, scrutinee.typed.value, value, effort) != Matching::impossible;
}

/// A costly scrutinee is run only for a branch that needs to know it.
void check_branch(const Scope<N>& scope, const Branch<N>& branch, const Sized& scrutinee, const Value& type,
                  Role role) {
  Retyping& state = *scope.state;
  const Ceiling* below = &state.ceilings.emplace_back(Ceiling{{}, scrutinee.ceiling, true});
  const std::size_t calls = state.calls.size();
  for (const Effort effort : {Effort::sparing, Effort::full}) {
    const Refinement::Extent learned(state.evaluator.refinement());
    Unifier unifier(state.evaluator);
    PatternReader reader{state, below};
    if (!assume_branch(unifier, branch.pattern(), scrutinee, reader, effort)) return;
    try {
      return branch.open([&](auto size, const auto& body) {
        check(scope.with(size, reader.bound.data()), body, type, role);
      });
    } catch (const Doubt&) {
      if (unifier.spared().empty()) throw;
      state.calls.resize(calls);
    }
  }
}

/// A condition that was checked against `Bool` has the type `unknown` here, which asks nothing of it.
Sized judged_scrutinee(const Scope<N>& scope, const Case<N>& term) {
  const bool is_checked = term.notation.value == Notation::conditional &&
                          (term.scrutinee.is<Case>() || !can_infer(term.scrutinee));
  Value type = scope.state->checker.unknown;
  if (is_checked) check(scope, term.scrutinee, type, Role::part);
  if (!is_checked) type = infer(scope, term.scrutinee, Role::part);
  return {{scope.value_of(term.scrutinee), std::move(type)}, ceiling_of(scope, term.scrutinee)};
}

}  // namespace

//  i < j                      data T D : Type i, at the levels of this use    G |- as <= D
//  ---------------------      ------------------------------------------------------------
//  G |- Type i => Type j      G |- T as => Type i
Value infer_datatype(const Scope<N>& scope, const Data<N>& type) {
  Retyping& state = *scope.state;
  const Argument<N>* arguments = type.arguments.data();
  if (state.levels.is_marker(type.datatype)) {
    const std::optional<Universe> level = state.levels.level_of(
        state.levels.slot(scope.value_of(arguments[0].term), arguments[1].term.get<Numeral>().value));
    if (!level) throw Doubt();
    const Universe above = state.universes.fresh();
    state.universes.require({*level, above, true});
    return state.levels.universe(above);
  }
  const StratifiedDatatype& datatype = stratified_datatype(*type.datatype);
  Value levels = datatype.takes_levels ? scope.value_of(arguments++->term) : state.levels_for(datatype);
  if (!datatype.parameters_by_levels) throw Doubt();
  const auto env = Bindings<Z>().append(rebound::size_of<S<Z>>, [&](std::uint32_t) { return levels; });
  check_arguments(scope, arguments, {env, *datatype.parameters_by_levels});
  return state.levels.slot(levels, datatype.own_slot);
}

Value only_type(Retyping& state, const Global* datatype) {
  if (datatype == nullptr || !as_datatype(*datatype).shape.brackets.empty()) throw Doubt();
  const StratifiedDatatype& copy = stratified_datatype(state.strata.copy_of(*datatype));
  return make_with<Compound>(Kind::datatype, &copy.shape, copy.takes_levels ? 1 : 0,
                             [&](std::size_t) { return state.levels_for(copy); });
}

void check_constructor(const Scope<N>& scope, const Construct<N>& value, const Value& type) {
  if (type == scope.state->checker.unknown && value.arguments.empty()) return;
  const Value datatype = scope.state->unfold(type, Kind::datatype);
  check_arguments(scope, value.arguments.data(),
                  fields_of(datatype, constructor_of(datatype, value.shape.name, value.arguments.size())));
}

void check_numeral(Retyping& state, std::uint64_t number, Value type) {
  for (;;) {
    state.checker.budget.step_or_throw();
    const Value datatype = state.unfold(type, Kind::datatype);
    const Constructor& constructor =
        constructor_of(datatype, number == 0 ? known::zero : known::succ, number == 0 ? 0 : 1);
    bool has_equation = false;
    const auto predecessor = [&](const Binder&, Value field) {
      type = std::move(field);
      return make<Number>(Kind::numeral, number - 1);
    };
    walk(fields_of(datatype, constructor), predecessor, [&](const Value& left, const Value& right) {
      has_equation = true;
      state.require_equal(left, right);
    });
    if (number == 0) return;
    number = !has_equation && !state.checker.conversion.difference(type, datatype) ? 0 : number - 1;
  }
}

void check_case(const Scope<N>& scope, const Case<N>& term, const Value& type, Role role) {
  const Sized scrutinee = judged_scrutinee(scope, term);
  for (const Branch<N>& branch : term.branches) check_branch(scope, branch, scrutinee, type, role);
}

Value infer_conditional(const Scope<N>& scope, const Case<N>& term, Role role) {
  if (term.notation.value != Notation::conditional) throw Doubt();
  judged_scrutinee(scope, term);
  const Value type = scope.state->widened(term.branches[0].open(
      [&](auto size, const auto& body) { return infer(scope.with(size, nullptr), body, role); }));
  term.branches[1].open(
      [&](auto size, const auto& body) { check(scope.with(size, nullptr), body, type, role); });
  return type;
}

//  |- D    each field of each Di is in Type i, whether it is bracketed or fixed by an equation
//  -------------------------------------------------------------------------------------------
//  |- data T D : Type i where C1 of D1; ...
void check_declaration(const Scope<S<Z>>& scope, const StratifiedDatatype& datatype) {
  Retyping& state = *scope.state;
  state.universes.move_to(datatype.heading);
  const Refinement::Extent of_parameters(state.evaluator.refinement());
  SizedList parameters;
  if (datatype.takes_levels) parameters.push_back({{state.levels.own(), {}}, nullptr});
  if (datatype.parameters_by_levels)
    check_telescope(scope, *datatype.parameters_by_levels, Value(), parameters);
  const Value universe = state.levels.slot(state.levels.own(), datatype.own_slot);
  body_of(datatype).open([&](auto size, const auto& constructors) {
    const auto inner = Scope<Z>{&state}.with(size, parameters.data());
    for (const auto& fields : constructors.telescopes) {
      const Refinement::Extent of_fields(state.evaluator.refinement());
      SizedList declared;
      check_telescope(inner, fields, universe, declared);
    }
  });
}

}  // namespace pi::safety
