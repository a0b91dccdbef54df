// The rules with levels for functions and equations, and the judgements that choose among all.
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/patterns.hpp"
#include "typecheck/safety/judging.hpp"

namespace pi::safety {
namespace {

/// While it lasts, variables that are bound are parameters of the declaration, if they are to be.
class Binding {
 public:
  Binding(Retyping& state, bool are_parameters)
      : state_(state), outer_(state.parameters.size()), are_parameters_(are_parameters) {}
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;
  ~Binding() { state_.parameters.resize(outer_); }

  Sized bind(const Binder& binder, Value type) {
    const Typed x{state_.evaluator.fresh_variable(binder.name), std::move(type)};
    if (are_parameters_) state_.parameters.push_back(x);
    return {x, nullptr};
  }

 private:
  Retyping& state_;
  std::size_t outer_;
  bool are_parameters_;
};

Role only_if(Role role, Role wanted) { return role == wanted ? role : Role::part; }

Value type_at(const StratifiedDefinition& definition, const Value& levels) {
  if (!definition.type_by_levels) throw Doubt();
  const auto env = Bindings<Z>().append(rebound::size_of<S<Z>>, [&](std::uint32_t) { return levels; });
  return fold<S<Z>>(env, *definition.type_by_levels);
}

//  G |- A <= Type i    G, x : A |- B <= Type i
//  -------------------------------------------
//  G |- (x : A) -> B <= Type i
PI_RULE void check_pi(const Scope<N>& scope, const Pi<N>& pi, const Value& universe, Role role) {
  check(scope, pi.domain, universe, Role::part);
  Binding binding(*scope.state, role == Role::result_of_signature);
  const Sized x = binding.bind(pi.codomain.pattern().binder, scope.value_of(pi.domain));
  check(scope.with(x), pi.codomain.body(), universe, only_if(role, Role::result_of_signature));
}

PI_RULE void check_lambda(const Scope<N>& scope, const Lambda<N>& lambda, Value type, Role role) {
  Binding binding(*scope.state, role == Role::result_of_body);
  boost::container::small_vector<Sized, 6> variables;
  for (const Binder& binder : lambda.body.pattern().binders) {
    const Value unfolded = scope.state->unfold(type, Kind::pi);
    const FunctionType pi(unfolded);
    type = pi.codomain(variables.emplace_back(binding.bind(binder, pi.domain())).typed.value);
  }
  lambda.body.open([&](auto size, const auto& body) {
    check(scope.with(size, variables.data()), body, type, only_if(role, Role::result_of_body));
  });
}

/// The type of a function of the type `type` after the arguments. They are added to `sizes`, if there are
/// any.
Value applied(const Scope<N>& scope, Value type, std::span<const Argument<N>> arguments,
              Sequence<Sized>* sizes) {
  for (const auto& [argument, brackets] : arguments) {
    const Value unfolded = scope.state->unfold(type, Kind::pi);
    const FunctionType pi(unfolded);
    const Value domain = pi.domain();
    check(scope, argument, domain, Role::part);
    Value value = scope.value_of(argument);
    if (sizes != nullptr) {
      const auto* variable = argument.as<Var>();
      sizes->push_back(variable == nullptr ? Sized{{value, domain}, ceiling_of(scope, argument)}
                                           : Sized{{value, scope.entries[variable->index].type},
                                                   scope.entries[variable->index].ceiling});
    }
    type = pi.codomain(std::move(value));
  }
  return type;
}

/// A member of the group is called wherever it is mentioned, with the arguments that stand beside it.
PI_RULE Value infer_call(const Scope<N>& scope, const Ref<N>& name, std::span<const Argument<N>> arguments,
                         Span span) {
  Retyping& state = *scope.state;
  const StratifiedDefinition& callee = stratified_definition(*name.global);
  const Value type = type_at(
      callee, callee.takes_levels ? scope.value_of(arguments.front().term) : state.levels_for(callee));
  if (callee.takes_levels) arguments = arguments.subspan(1);
  if (callee.scheme != &state.scheme) return applied(scope, type, arguments, nullptr);
  Sequence<Sized> sizes;
  Value result = applied(scope, type, arguments, &sizes);
  Sequence<Span> places;
  for (const Argument<N>& argument : arguments) places.push_back(argument.term.note());
  state.move_to(span);
  state.note_call(callee, span, sizes, std::move(places));
  return result;
}

PI_RULE Value infer_application(const Scope<N>& scope, const Apply<N>& call, Span span) {
  if (const auto* name = call.head.as<Ref>()) return infer_call(scope, *name, call.arguments, span);
  return applied(scope, infer(scope, call.head, Role::part), call.arguments, nullptr);
}

PI_RULE Value infer_annotation(const Scope<N>& scope, const Annotation<N>& annotation, Role role) {
  check(scope, annotation.type, scope.state->any_universe(), Role::part);
  Value type = scope.value_of(annotation.type);
  check(scope, annotation.term, type, only_if(role, Role::result_of_body));
  return type;
}

Scope<S<N>> under_let(const Scope<N>& scope, const Let<N>& let) {
  Value type = infer(scope, let.value, Role::part);
  return scope.with({{scope.value_of(let.value), std::move(type)}, ceiling_of(scope, let.value)});
}

//  G |- a => A    G |- b <= A
//  --------------------------    in every universe: a proof holds nothing
//  G |- a = b => Type i
PI_RULE Value infer_equality(const Scope<N>& scope, const Equality<N>& equality) {
  const bool from_right = infers_from_right(equality);
  const Value type =
      scope.state->widened(infer(scope, from_right ? equality.right : equality.left, Role::part));
  check(scope, from_right ? equality.left : equality.right, type, Role::part);
  return scope.state->any_universe();
}

PI_RULE void check_subst(const Scope<N>& scope, const Subst<N>& subst, const Value& type, Role role) {
  Retyping& state = *scope.state;
  const Value equation = state.unfold(infer(scope, subst.proof, Role::part), Kind::equality);
  const std::span sides = equation->as<Compound>().fields();
  const Refinement::Extent learned(state.evaluator.refinement());
  Unifier unifier(state.evaluator);
  unifier.assume(sides[0], sides[1]);
  keep_stuck_equations(state.checker, unifier);
  unifier.assume(scope.value_of(subst.proof), make_atom(Kind::refl));
  check(scope, subst.body, type, role);
}

PI_RULE void check_refl(Retyping& state, const Value& type) {
  const Value equation = state.unfold(type, Kind::equality);
  const std::span sides = equation->as<Compound>().fields();
  state.require_equal(sides[0], sides[1]);
}

PI_RULE void check_by_inference(const Scope<N>& scope, const Term<N>& term, const Value& type, Role role) {
  Value found = infer(scope, term, role);
  scope.state->move_to(term.note());
  scope.state->require_within(std::move(found), type);
}

void check_signature(const Scope<S<Z>>& scope, const StratifiedDefinition& definition) {
  const Definition& original = as_definition(*definition.original);
  if (!definition.type_by_levels || (!original.signature && !original.inherits_signature)) return;
  scope.state->universes.move_to(definition.heading);
  scope.state->move_to(original.location.span);
  check(scope, *definition.type_by_levels, scope.state->any_universe(), Role::result_of_signature);
}

/// A type that was inferred need not be one that could be written. It is a type because the body has it.
void check_body_in(const Scope<N>& scope, const Term<N>& body, const Definition& original,
                   const Value& type) {
  if (original.signature || original.inherits_signature)
    return check(scope, body, type, Role::result_of_body);
  check_by_inference(scope, body, type, Role::result_of_body);
}

void check_body(Retyping& state, const StratifiedDefinition& definition) {
  if (!definition.body) return;
  const Definition& original = as_definition(*definition.original);
  state.universes.move_to(definition.body_text);
  state.move_to(original.defined_at);
  const Value type = type_at(definition, state.levels.own());
  const Scope<Z> closed{&state};
  if (!definition.takes_levels)
    return rebound::generic<check_body_in>(closed, *definition.body, original, type);
  const Sized levels{{state.levels.own(), {}}, nullptr};
  definition.body->get<Lambda>().body.open([&](auto size, const auto& body) {
    rebound::generic<check_body_in>(closed.with(size, &levels), body, original, type);
  });
}

}  // namespace

const Ceiling* ceiling_of(const Scope<N>& scope, const Term<N>& term) {
  rebound::check_stack();
  if (const auto* call = term.as<Apply>()) return ceiling_of(scope, call->head);
  if (const auto* annotation = term.as<Annotation>()) return ceiling_of(scope, annotation->term);
  if (const auto* subst = term.as<Subst>()) return ceiling_of(scope, subst->body);
  const auto* variable = term.as<Var>();
  if (variable == nullptr) return nullptr;
  const Entry& entry = scope.entries[variable->index];
  return &scope.state->ceilings.emplace_back(
      Ceiling{{scope.values[variable->index], entry.type}, entry.ceiling});
}

Value infer_in(const Scope<N>& scope, const Term<N>& term, Role role) {
  rebound::check_stack();
  Retyping& state = *scope.state;
  state.move_to(term.note());
  switch (term.form()) {
    case form<Var>: return scope.entries[term.get<Var>().index].type;
    case form<Ref>: return infer_call(scope, term.get<Ref>(), {}, term.note());
    case form<Apply>: return infer_application(scope, term.get<Apply>(), term.note());
    case form<Annotation>: return infer_annotation(scope, term.get<Annotation>(), role);
    case form<Let>: return infer(under_let(scope, term.get<Let>()), term.get<Let>().body.body(), role);
    case form<Equality>: return infer_equality(scope, term.get<Equality>());
    case form<Data>: return infer_datatype(scope, term.get<Data>());
    case form<Case>: return infer_conditional(scope, term.get<Case>(), role);
    default: break;
  }
  Value type = term.is<Pi>()          ? state.any_universe()
               : term.is<Construct>() ? only_type(state, term.get<Construct>().shape.datatype)
               : term.is<Numeral>()   ? only_type(state, term.get<Numeral>().only_datatype.value)
                                      : throw Doubt();
  check(scope, term, type, role);
  return type;
}

void check_in(const Scope<N>& scope, const Term<N>& term, const Value& type, Role role) {
  rebound::check_stack();
  Retyping& state = *scope.state;
  state.checker.budget.step_or_throw();
  state.move_to(term.note());
  switch (term.form()) {
    case form<Pi>: return check_pi(scope, term.get<Pi>(), type, role);
    case form<Lambda>: return check_lambda(scope, term.get<Lambda>(), type, role);
    case form<Let>: return check(under_let(scope, term.get<Let>()), term.get<Let>().body.body(), type, role);
    case form<Subst>: return check_subst(scope, term.get<Subst>(), type, role);
    case form<Contra>: return void(infer(scope, term.get<Contra>().proof, Role::part));
    case form<Construct>: return check_constructor(scope, term.get<Construct>(), type);
    case form<Numeral>: return check_numeral(state, term.get<Numeral>().value, type);
    case form<Case>: return check_case(scope, term.get<Case>(), type, role);
    case form<Constant>:
      return term.get<Constant>().keyword == Keyword::refl ? check_refl(state, type) : void();
    default: return check_by_inference(scope, term, type, role);
  }
}

Sequence<RecursiveCall> retype(Checker& checker, const Strata& strata, Levels& levels, Universes& universes,
                               const Strata::Copies& group) {
  if (!group.meets_levels && !group.is_recursive) {
    for (StratifiedDefinition* definition : group.definitions) Strata::define(*definition);
    return {};
  }
  Retyping state(checker, strata, levels, universes, group);
  const Scope<S<Z>> scope = Scope<Z>{&state}.with({{levels.own(), {}}, nullptr});
  for (const StratifiedDatatype* datatype : group.datatypes) check_declaration(scope, *datatype);
  // As when it was checked, a definition is opaque in its own body. A signature may need earlier definitions.
  for (StratifiedDefinition* definition : group.definitions) {
    // A signature cannot mention its own name.
    if (group.meets_levels || group.definitions.size() > 1) check_signature(scope, *definition);
    check_body(state, *definition);
    Strata::define(*definition);
    checker.evaluator.forget_resumptions();
  }
  return std::move(state.calls);
}

}  // namespace pi::safety
