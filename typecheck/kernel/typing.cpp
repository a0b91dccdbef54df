// The rules for variables, functions and equations, and the two judgements that choose among all rules.
#include "typecheck/kernel/typing.hpp"

#include "typecheck/kernel/conversion.hpp"
#include "typecheck/kernel/levels.hpp"
#include "typecheck/kernel/parts.hpp"

namespace pi::kernel {
namespace {

using Reason = IllTyped::Reason;

//  x : A in G    x is relevant, or this place is not
//  -------------------------------------------------
//  G |- x => A
Value infer_variable(const Context<N>& context, const Var<N>& x, Spine& spine) {
  const Value variable = context.variables[x.index];
  require_usable(context, variable);
  spine.begin_with(variable.get<Local>());
  return variable.get<Local>().type;
}

//  f : A is declared
//  -----------------    at the levels of this use
//  G |- f => A
Value infer_global(const Context<N>& context, const Global<N>& f, Spine& spine) {
  spine.begin_with(*f.use.declaration);
  return at_levels(levels_for(context.engine, f.use), std::get<Definition>(f.use.declaration->content).type);
}

//  i < j
//  ---------------------
//  G |- Type i => Type j
Value infer_universe(Engine& engine, UniverseLevel i) {
  const UniverseLevel j = engine.universes.fresh();
  engine.universes.require({i, j, true});
  return Universe<Z>{j};
}

//  G |- A <= Type i    G, x : A |- B <= Type i
//  -------------------------------------------
//  G |- (x : A) -> B <= Type i
void check_pi(const Context<N>& context, const Pi<N>& pi, const Value& type, Role role) {
  const Value universe = require_form<Universe>(context.checker, type);
  check(context, pi.domain, universe);
  const Value x = context.engine.new_variable({pi.codomain.pattern().name}, context.value_of(pi.domain));
  const Calls::Binding parameter(context.checker.calls, x, role, Role::signature);
  check(context.with(x), pi.codomain.body(), universe, parameter.role());
}

//  G, x : A |- b <= B
//  --------------------------
//  G |- \x. b <= (x : A) -> B
void check_lambda(const Context<N>& context, const Lambda<N>& lambda, const Value& type, Role role) {
  const auto [domain, codomain] = require_form<Pi>(context.checker, type).get<Pi>();
  if (lambda.body.pattern().relevance != codomain.pattern().relevance)
    context.checker.refuse(Reason::wrong_arguments, {type});
  const Value x = context.engine.new_variable(lambda.body.pattern(), domain);
  const Calls::Binding parameter(context.checker.calls, x, role, Role::result);
  check(context.with(x), lambda.body.body(), instantiate(codomain, x), parameter.role());
}

Value infer_function(const Context<N>& context, const Term<N>& term, Spine& spine);

//  G |- f => (x : A) -> B    G |- a <= A
//  -------------------------------------
//  G |- f a => B {a/x}
Value infer_application(const Context<N>& context, const Apply<N>& call, Spine& spine) {
  const Value type = require_form<Pi>(context.checker, infer_function(context, call.function, spine));
  const auto& [domain, codomain] = type.get<Pi>();
  check_argument(context, call.argument, codomain.pattern(), domain);
  if (spine.is_call())
    spine.add({context.value_of(call.argument.term), domain}, call.argument.term.note().place);
  return instantiate(codomain, context.lazily(call.argument.term));
}

/// For termination, whatever is applied is a function: a definition, or else a local one.
Value infer_function(const Context<N>& context, const Term<N>& term, Spine& spine) {
  rebound::check_stack();
  if (const auto* call = term.as<Apply>()) return infer_application(context, *call, spine);
  if (const auto* x = term.as<Var>()) return infer_variable(context, *x, spine);
  if (const auto* f = term.as<Global>()) return infer_global(context, *f, spine);
  const Calls::LocalFunction function(context.checker.calls);
  Value type = infer(context, term, Role::result);
  spine.begin_with(function);
  return type;
}

Value infer_call(const Context<N>& context, const Term<N>& term, Role role) {
  Spine spine(context.checker.calls);
  Value type = infer_function(context, term, spine);
  if (spine.is_call()) spine.end(term.note().place, type, role);
  return type;
}

//  G |- A <= Type i    G |- a <= A
//  -------------------------------
//  G |- (a : A) => A
Value infer_annotation(const Context<N>& context, const Annotation<N>& annotation, Role role) {
  check(context.erased(), annotation.type, some_universe(context.engine));
  Value type = context.value_of(annotation.type);
  check(context, annotation.term, type, role);
  return type;
}

//  G |- a => A    G, x = a : A |- b
//  --------------------------------    in either direction
//  G |- let x = a in b
Context<S<N>> inside_let(const Context<N>& context, const Let<N>& let) {
  const Calls::LocalFunction function(context.checker.calls);
  Value type = infer(context, let.value, Role::result);
  const Value x =
      context.engine.new_variable({let.body.pattern().name}, std::move(type), context.value_of(let.value));
  function.bind(x.get<Local>());
  return context.with(x);
}

//  G |- a => A    G |- b <= A
//  --------------------------    or the other way round; in every universe, since a proof holds nothing
//  G |- a = b => Type i
Value infer_equality(const Context<N>& context, const Equality<N>& equality) {
  const bool from_left = equality.inferred == Side::left;
  const Value type = widened(context.engine, infer(context, from_left ? equality.left : equality.right));
  check(context, from_left ? equality.right : equality.left, type);
  return some_universe(context.engine);
}

//  a == b
//  ------------------
//  G |- Refl <= a = b
void check_refl(const Checker& checker, const Value& type) {
  const Equality<Z> equation = require_form<Equality>(checker, type).get<Equality>();
  require_equal(checker, equation.left, equation.right);
}

//  G |- p => C as = D bs    C is not D
//  -----------------------------------
//  G |- contra p <= A
void check_contra(const Context<N>& context, const Contra<N>& contra) {
  const Equality<Z> equation =
      require_form<Equality>(context.checker, infer(context, contra.proof)).get<Equality>();
  const Value left = spelt_out(evaluate(context.engine, equation.left));
  const Value right = spelt_out(evaluate(context.engine, equation.right));
  if (!left.is<Construct>() || !right.is<Construct>() ||
      left.get<Construct>().name == right.get<Construct>().name)
    context.checker.refuse(Reason::no_contradiction, {left, right});
}

//  G |- a => A    A <: B
//  ---------------------
//  G |- a <= B
void check_by_inference(const Context<N>& context, const Term<N>& term, const Value& type, Role role) {
  const Value found = infer(context, term, role);
  context.engine.site.place = term.note().place;
  require_subtype(context.checker, found, type);
}

Term<N> expanded(const Abbreviated<N>& use) {
  const auto& [body] = std::get<Abbreviation>(use.use.declaration->content);
  return body.open([&]<class P>(rebound::Size<P> size, const Term<P>& term) {
    std::vector<Term<N>> arguments;
    for (const Argument<N>& argument : use.arguments) arguments.push_back(argument.term);
    return substitute(rebound::Env<Language, P, N>::from_vector(size, arguments), term);
  });
}

//  m xs = b    G |- b {as/xs} <= A
//  -------------------------------
//  G |- m as <= A
void check_abbreviated(const Context<N>& context, const Term<N>& term, const Value& type) {
  constexpr std::size_t most_remembered = 4;
  Checker& checker = context.checker;
  Engine& engine = context.engine;
  const Value use = context.value_of(term);
  const Declaration* abbreviation = term.get<Abbreviated>().use.declaration;
  for (const CheckedUse& known : checker.checked_uses[abbreviation]) {
    if (engine.equations.holds(known.stamp) && known.erased_before <= context.erased_before &&
        are_identical(engine, known.use, use))
      return require_subtype(checker, known.type, type);
  }
  const std::size_t calls = checker.calls.count();
  const Value least = glance_at(engine, type).is<Universe>() ? some_universe(engine) : type;
  check(context, expanded(term.get<Abbreviated>()), least);
  require_subtype(checker, least, type);
  if (checker.calls.count() != calls) return;  // the next use makes calls of its own
  std::vector<CheckedUse>& known = checker.checked_uses[abbreviation];
  if (known.size() == most_remembered) known.erase(known.begin());
  known.push_back({use, least, engine.equations.stamp(engine.equations.depth()), context.erased_before});
}

void enter(Engine& engine, const Term<N>& term) {
  rebound::check_stack();
  engine.meter.step();
  engine.site.place = term.note().place;
}

}  // namespace

void require_usable(const Context<N>& context, const Value& variable) {
  const Local<Z>& local = variable.get<Local>();
  if (local.parameter.relevance == Relevance::irrelevant && local.level >= context.erased_before)
    context.checker.refuse(Reason::irrelevant_use, {variable});
}

void check_argument(const Context<N>& context, const Argument<N>& argument, Parameter parameter,
                    const Value& type) {
  if (argument.relevance != parameter.relevance) context.checker.refuse(Reason::wrong_arguments, {type});
  if (argument.relevance == Relevance::relevant) return check(context, argument.term, type);
  check(context.erased(), argument.term, type);
}

Value infer_in(const Context<N>& context, const Term<N>& term, Role role) {
  enter(context.engine, term);
  switch (term.form()) {
    case form<Var>:
    case form<Global>:
    case form<Apply>: return infer_call(context, term, role);
    case form<Universe>: return infer_universe(context.engine, term.get<Universe>().level);
    case form<Annotation>: return infer_annotation(context, term.get<Annotation>(), role);
    case form<Let>: return infer(inside_let(context, term.get<Let>()), term.get<Let>().body.body(), role);
    case form<Data>: return infer_datatype(context, term.get<Data>());
    case form<Case>: return infer_case(context, term.get<Case>(), role);
    case form<Equality>: return infer_equality(context, term.get<Equality>());
    case form<Abbreviated>: return infer(context, expanded(term.get<Abbreviated>()));
    case form<Pi>: {
      Value universe = some_universe(context.engine);
      check_pi(context, term.get<Pi>(), universe, role);
      return universe;
    }
    default: context.checker.refuse(Reason::cannot_infer, {context.value_of(term)});
  }
}

void check_in(const Context<N>& context, const Term<N>& term, const Value& type, Role role) {
  enter(context.engine, term);
  switch (term.form()) {
    case form<Pi>: return check_pi(context, term.get<Pi>(), type, role);
    case form<Lambda>: return check_lambda(context, term.get<Lambda>(), type, role);
    case form<Let>:
      return check(inside_let(context, term.get<Let>()), term.get<Let>().body.body(), type, role);
    case form<Construct>: return check_constructor(context, term.get<Construct>(), type);
    case form<Numeral>: return check_numeral(context.checker, term.get<Numeral>().value, type);
    case form<Case>: return check_case(context, term.get<Case>(), type, role);
    case form<Refl>: return check_refl(context.checker, type);
    case form<Subst>: return check_subst(context, term.get<Subst>(), type, role);
    case form<Contra>: return check_contra(context, term.get<Contra>());
    case form<Abbreviated>: return check_abbreviated(context, term, type);
    case form<Unproved>: return;  // it has any type, and the survey has found it
    default: return check_by_inference(context, term, type, role);
  }
}

}  // namespace pi::kernel
