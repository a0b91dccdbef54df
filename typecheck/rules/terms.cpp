// The rules for variables, functions, let and equality, and the two judgements that choose among all rules.
#include <rebound/stack.hpp>

#include "typecheck/engine/unify.hpp"
#include "typecheck/rules/errors.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/occurrences.hpp"
#include "typecheck/slips/omissions.hpp"

namespace pi {
namespace {

/// In the tutorial dialect, an irrelevant variable stays out of what is computed.
[[gnu::noinline]] void check_irrelevant_use(const Context<N>& context, const Local& local, Span span) {
  if (local.level < context->stage.erased_before) return;
  if (!context->stage.builds_type || local.parameter == 0) reject::irrelevant_use(context, span, local);
  std::size_t& parameters = static_cast<Definition*>(context->checker->declaring)->type_building_parameters;
  parameters = std::max<std::size_t>(parameters, local.parameter);
}

//  x : A in G
//  -----------
//  G |- x => A
Value infer_variable(const Context<N>& context, const Var<N>& variable, Span span) {
  const Local& local = context->entries[variable.index];
  if (context->checker->is_observed) [[unlikely]]
    observe_local(context, local, span);
  if (local.is_irrelevant) check_irrelevant_use(context, local, span);
  return local.type;
}

//  f : A is declared
//  -----------------
//  G |- f => A
Value infer_global(const Context<N>& context, const Ref<N>& name, Span span, std::size_t arguments) {
  const Definition& definition = as_definition(*name.global);
  if (context->checker->is_observed) [[unlikely]]
    observe_global(context, definition, span);
  if (definition.state == Definition::State::declared) {
    const Checker& checker = *context->checker;
    definition.is_used_early |= !checker.is_under_fail || checker.declaring == &definition;
  }
  if (arguments < definition.type_building_parameters)
    reject::unapplied_type_builder(context, span, definition);
  return definition.type;
}

//  G |- A <= Type    G, x : A |- B <= Type
//  ---------------------------------------
//  G |- (x : A) -> B => Type
[[gnu::noinline]] Value infer_pi(const Context<N>& outer, const Pi<N>& pi) {
  Checker& checker = *outer->checker;
  const Context<N> context = building_type(outer);
  const Local x =
      assume(checker, pi.codomain.pattern().binder, checked_value(context, pi.domain, checker.universe));
  extended(context, x, [&](const auto& inner) { check(inner, pi.codomain.body(), checker.universe); });
  return checker.universe;
}

//  G, x : A |- b <= B
//  ---------------------------
//  G |- \x. b <= (x : A) -> B
void check_parameters_and_body(const Context<N>& context, const Lambda<N>& lambda, Value type) {
  Checker& checker = *context->checker;
  LocalList parameters;
  for (const Binder& binder : lambda.body.pattern().binders) {
    const Value unfolded = unfold_type(context, type);
    if (unfolded->kind != Kind::pi)
      reject::extra_parameter(context, {parameters.data(), parameters.size()}, binder, type);
    const FunctionType pi(unfolded);
    const Brackets wanted = pi.binder().brackets;
    if (!checker.evaluator.brackets_agree(binder.brackets, wanted))
      reject::bracket_mismatch(context, binder.span, wanted);
    Local& x = parameters.emplace_back(assume(checker, binder, pi.domain()));
    x.is_irrelevant = checker.evaluator.is_irrelevant(binder.brackets);
    if (lambda.owner.value != nullptr) x.parameter = static_cast<std::uint16_t>(parameters.size());
    type = pi.codomain(x.value);
  }
  lambda.body.open([&](auto size, const auto& body) {
    extended(context, size, parameters.data(), [&](const auto& inner) { check(inner, body, type); });
  });
}

[[gnu::noinline]] void check_lambda(const Context<N>& context, const Lambda<N>& lambda, const Value& type) {
  minding_omissions(context, lambda, type, [&] { check_parameters_and_body(context, lambda, type); });
}

//  G |- f => (x : A) -> B    G |- a <= A
//  -------------------------------------
//  G |- f a => B {a/x}
[[gnu::noinline]] Value infer_application(const Context<N>& context, const Apply<N>& call) {
  const Ref<N>* name = call.head.as<Ref>();
  Value type = name ? infer_global(context, *name, call.head.note(), call.arguments.size())
                    : infer(context, call.head);
  const bool builds_type = name != nullptr && as_definition(*name->global).type_building_parameters > 0;
  minding_omissions(context, call, Value(type), [&] {
    for (const Argument<N>& argument : call.arguments) {
      const Value unfolded = unfold_type(context, type);
      if (unfolded->kind != Kind::pi) reject::not_a_function(context, call, argument, type);
      const FunctionType pi(unfolded);
      type = pi.codomain(checked_argument(context, argument, pi.binder(), pi.domain(),
                                          builds_type ? Relevance::always : Relevance::by_brackets));
    }
  });
  return type;
}

//  G |- A <= Type    G |- a <= A
//  -----------------------------
//  G |- (a : A) => A
[[gnu::noinline]] Value infer_annotation(const Context<N>& context, const Annotation<N>& annotation) {
  Value type = checked_value(erased(context), annotation.type, context->checker->universe);
  check(context, annotation.term, type);
  return type;
}

//  G |- a => A    G, x = a : A |- b
//  --------------------------------    in either direction
//  G |- let x = a in b
template <class Judge> auto judge_let(const Context<N>& context, const Let<N>& let, Judge judge) {
  auto [value, type] = inferred_value(context, let.value);
  const Local x = define(*context->checker, let.body.pattern().binder, std::move(type), std::move(value));
  return extended(context, x, [&](const auto& inner) { return judge(inner, let.body.body()); });
}

[[gnu::noinline]] Value infer_let(const Context<N>& context, const Let<N>& let) {
  return judge_let(context, let, infer);
}

[[gnu::noinline]] void check_let(const Context<N>& context, const Let<N>& let, const Value& type) {
  judge_let(context, let, [&](const auto& inner, const auto& body) { check(inner, body, type); });
}

//  G |- a => A    G |- b <= A
//  --------------------------    or the other way round, if only b can be inferred
//  G |- a = b => Type
[[gnu::noinline]] Value infer_equality(const Context<N>& context, const Equality<N>& equality) {
  const bool from_right = !can_infer(equality.left) && can_infer(equality.right);
  check(context, from_right ? equality.left : equality.right,
        infer(context, from_right ? equality.right : equality.left));
  return context->checker->universe;
}

//  a == b
//  ------------------
//  G |- Refl <= a = b
[[gnu::noinline]] void check_refl(const Context<N>& context, Span span, const Value& type) {
  const Value equation = unfold_type(context, type);
  if (equation->kind != Kind::equality)
    reject::unexpected_form(context, span, "`Refl`, which proves an equation,", type);
  const std::span sides = equation->as<Compound>().fields();
  if (const auto difference = context->checker->conversion.difference(sides[0], sides[1])) {
    reject::not_equal(context, span, sides[0], sides[1], *difference);
  }
}

struct Proof {
  Value value, left, right;
};

Proof infer_proof(const Context<N>& context, const Term<N>& proof) {
  auto [value, type] = inferred_value(context, proof);
  const Value equation = unfold_type(context, type);
  if (equation->kind != Kind::equality) reject::not_an_equation(context, proof.note(), type);
  const std::span sides = equation->as<Compound>().fields();
  return {std::move(value), sides[0], sides[1]};
}

//  G |- p => m = n    G, m ~ n, p ~ Refl |- a <= A
//  -----------------------------------------------
//  G |- subst a by p <= A
[[gnu::noinline]] void check_subst(const Context<N>& context, const Subst<N>& subst, const Value& type) {
  const Proof proof = infer_proof(context, subst.proof);
  Evaluator& evaluator = context->checker->evaluator;
  const Refinement::Extent learned(evaluator.refinement());
  Unifier unifier(evaluator);
  unifier.assume(proof.left, proof.right);
  unifier.assume(proof.value, make_atom(Kind::refl));
  check(context, subst.body, type);
}

//  G |- p => C ... = D ...    C is not D
//  -------------------------------------
//  G |- contra p <= A
[[gnu::noinline]] void check_contra(const Context<N>& context, const Contra<N>& contra) {
  const Proof proof = infer_proof(context, contra.proof);
  const Value left = context->checker->evaluator.force(proof.left);
  const Value right = context->checker->evaluator.force(proof.right);
  if (!Constructed::covers(*left) || !Constructed::covers(*right) ||
      Constructed(*left).name() == Constructed(*right).name()) {
    reject::no_contradiction(context, contra.proof.note(), left, right);
  }
}

[[gnu::noinline]] void take_on_trust(const Context<N>& context, Span span) {
  Checker& checker = *context->checker;
  if (Entity* declaring = checker.declaring) {
    declaring->assumptions.push_back({Assumption::Kind::trustme, checker.locate(span), declaring->name});
  }
}

//  G |- a => A    A == B
//  ---------------------
//  G |- a <= B
[[gnu::noinline]] void check_by_inference(const Context<N>& context, const Term<N>& term,
                                          const Value& expected) {
  const Value found = infer(context, term);
  context->checker->evaluator.met_earlier_error();
  if (const auto difference = context->checker->conversion.difference(expected, found)) {
    reject::type_mismatch(context, term.note(), expected, found, *difference);
  }
}

[[gnu::noinline]] Value infer_constant(const Context<N>& context, const Term<N>& term) {
  const Keyword keyword = term.get<Constant>().keyword;
  if (keyword == Keyword::type) return context->checker->universe;  // Type : Type
  if (keyword == Keyword::printme) report_hole(context, term.note(), context->checker->unknown);
  reject::cannot_infer(context, term);
}

/// A name that the scope checker has reported.
[[noreturn, gnu::noinline]] void reject_gap(const Context<N>& context, Span span) {
  if (context->checker->is_observed) observe_unknown(context, span);
  reject::after_earlier_error(context, span);
}

void check_constant(const Context<N>& context, const Term<N>& term, const Value& type) {
  switch (term.get<Constant>().keyword) {
    case Keyword::type: return check_by_inference(context, term, type);
    case Keyword::refl: return check_refl(context, term.note(), type);
    case Keyword::trustme: return take_on_trust(context, term.note());
    case Keyword::printme: return report_hole(context, term.note(), type);
  }
}

}  // namespace

bool can_infer(const Term<N>& term) {
  const auto is_plain = [](const Global* datatype) {
    return datatype && as_datatype(*datatype).shape.brackets.empty();
  };
  return term.match([&](const Construct<N>& it) { return is_plain(it.shape.datatype); },
                    [&](const Numeral<N>& it) { return is_plain(it.only_datatype.value); },
                    [](const Constant<N>& it) { return it.keyword == Keyword::type; },
                    [&](const auto&) {
                      return !term.is<Lambda>() && !term.is<Case>() && !term.is<Subst>() &&
                             !term.is<Contra>();
                    });
}

Value infer_in(const Context<N>& context, const Term<N>& term) {
  rebound::check_stack();
  const Span span = term.note();
  switch (term.form()) {
    case form<Var>: return infer_variable(context, term.get<Var>(), span);
    case form<Ref>: return infer_global(context, term.get<Ref>(), span, 0);
    case form<Constant>: return infer_constant(context, term);
    case form<Pi>: return infer_pi(context, term.get<Pi>());
    case form<Apply>: return infer_application(context, term.get<Apply>());
    case form<Annotation>: return infer_annotation(context, term.get<Annotation>());
    case form<Let>: return infer_let(context, term.get<Let>());
    case form<Equality>: return infer_equality(context, term.get<Equality>());
    case form<Data>: return infer_datatype(context, term.get<Data>(), span);
    case form<Construct>: return infer_constructor(context, term, term.get<Construct>().shape.datatype);
    case form<Numeral>: return infer_constructor(context, term, term.get<Numeral>().only_datatype.value);
    case form<Case>:
      if (term.get<Case>().notation.value != Notation::conditional) break;
      return infer_conditional(context, term.get<Case>(), span);
    case form<Gap>: reject_gap(context, span);
    default: break;
  }
  reject::cannot_infer(context, term);
}

void check_in(const Context<N>& context, const Term<N>& term, const Value& type) try {
  rebound::check_stack();
  context->checker->budget.step_or_throw();
  const Span span = term.note();
  switch (term.form()) {
    case form<Constant>: return check_constant(context, term, type);
    case form<Lambda>: return check_lambda(context, term.get<Lambda>(), type);
    case form<Let>: return check_let(context, term.get<Let>(), type);
    case form<Subst>: return check_subst(context, term.get<Subst>(), type);
    case form<Contra>: return check_contra(context, term.get<Contra>());
    case form<Construct>: return check_constructor(context, term.get<Construct>(), span, type);
    case form<Numeral>: return check_numeral(context, term.get<Numeral>(), span, type);
    case form<Case>: return check_case(context, term.get<Case>(), span, type);
    default: return check_by_inference(context, term, type);
  }
} catch (const Rejected&) {
  return;  // counted in `Checker::faults`
}

Value checked_value_in(const Context<N>& context, const Term<N>& term, const Value& type) {
  const Checker& checker = *context->checker;
  const std::size_t faults = checker.faults;
  check(context, term, type);
  return checker.faults == faults ? fold<N>(context->values, term) : checker.unknown;
}

Typed inferred_value_in(const Context<N>& context, const Term<N>& term) {
  const Checker& checker = *context->checker;
  const std::size_t faults = checker.faults;
  try {
    Value type = infer(context, term);
    return {checker.faults == faults ? fold<N>(context->values, term) : checker.unknown, std::move(type)};
  } catch (const Rejected&) {
    return {checker.unknown, checker.unknown};
  }
}

Value checked_argument(const Context<N>& context, const Argument<N>& argument, const Binder& binder,
                       const Value& type, Relevance relevance) {
  const Evaluator& evaluator = context->checker->evaluator;
  if (!evaluator.brackets_agree(argument.brackets, binder.brackets)) {
    reject::bracket_mismatch(context, argument.term.note(), binder.brackets);
  }
  if (!evaluator.is_irrelevant(argument.brackets)) return checked_value(context, argument.term, type);
  return checked_value(relevance == Relevance::always ? building_type(context) : erased(context),
                       argument.term, type);
}

}  // namespace pi
