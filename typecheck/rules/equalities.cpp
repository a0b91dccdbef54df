// The rules for the equality type, Refl, subst and contra.
#include "typecheck/inference/preparing.hpp"
#include "typecheck/report/errors.hpp"
#include "typecheck/report/unlearned.hpp"
#include "typecheck/rules/demands.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/patterns.hpp"

namespace pi {
namespace {

std::span<Value> sides_proved(const Context<N>& context, Span span, const Value& type, Value& equation) {
  equation = unfold_type(context, type);
  if (equation->kind != Kind::equality) reject::not_an_equation(context, span, type);
  return equation->as<Compound>().fields();
}

//  G |- p => m = n    G, m ~ n, p ~ Refl |- a <= A
//  -----------------------------------------------
//  G |- subst a by p <= A
Elaborated<N> check_subst_by(const Context<N>& context, const Term<N>& term, const Judged<N>& proof,
                             const Value& type) {
  const Subst<N>& subst = term.get<Subst>();
  Checker& checker = *context->checker;
  Value equation;
  const std::span sides = sides_proved(context, subst.proof.note(), proof.typed.type, equation);
  const Refinement::Extent learned(checker.evaluator.refinement());
  Unifier unifier(checker.evaluator);
  unifier.assume(sides[0], sides[1]);
  keep_stuck_equations(checker, unifier);
  const UnlearnedScope unlearned(checker, unifier, subst.proof.note(), Unlearned::From::proof);
  unifier.assume(proof.typed.value, make_atom(Kind::refl));
  const Elaborated<N> body = check(context, subst.body, type);
  return rebuilt(
      term, [&] { return Subst<N>{latest(body, subst.body), latest(proof.term, subst.proof)}; }, body,
      proof.term);
}

//  G |- p => C ... = D ...    C is not D
//  -------------------------------------
//  G |- contra p <= A
Elaborated<N> check_contra_of(const Context<N>& context, const Term<N>& term, const Judged<N>& proof,
                              const Value& /*type*/) {
  const Term<N>& written = term.get<Contra>().proof;
  Value equation;
  const std::span sides = sides_proved(context, written.note(), proof.typed.type, equation);
  const Value left = context->checker->evaluator.force(sides[0]);
  const Value right = context->checker->evaluator.force(sides[1]);
  if (!Constructed::covers(*left) || !Constructed::covers(*right) ||
      Constructed(*left).name() == Constructed(*right).name()) {
    reject::no_contradiction(context, written.note(), left, right);
  }
  return rebuilt(term, [&] { return Contra<N>{latest(proof.term, written)}; }, proof.term);
}

}  // namespace

bool infers_from_right(const Equality<N>& equality) {
  // An `if` that is checked learns its condition, and one that is inferred does not.
  const bool prefers_checking = equality.left.is<Case>() && !equality.right.is<Case>();
  return (prefers_checking || !can_infer(equality.left)) && can_infer(equality.right);
}

//  G |- a => A    G |- b <= A
//  --------------------------    or the other way round, if a cannot be inferred or is an `if`
//  G |- a = b => Type
PI_RULE Inferred<N> infer_equality(const Context<N>& context, const Term<N>& term) {
  const auto& [left, right] = term.get<Equality>();
  const bool from_right = infers_from_right(term.get<Equality>());
  const Inferred<N> first = infer(context, from_right ? right : left);
  const Elaborated<N> second = check(context, from_right ? left : right, first.type);
  const auto whole = [&] {
    const Equality<N>& written = term.get<Equality>();
    return Equality<N>{latest(from_right ? second : first.term, written.left),
                       latest(from_right ? first.term : second, written.right)};
  };
  return {context->checker->universe, rebuilt(term, whole, first.term, second)};
}

//  a == b
//  ------------------
//  G |- Refl <= a = b
PI_RULE void check_refl(const Context<N>& context, Span span, const Value& type) {
  const Value equation = unfold_type(context, type);
  if (equation->kind != Kind::equality)
    reject::unexpected_form(context, span, "`Refl`, which proves an equation,", type);
  const std::span sides = equation->as<Compound>().fields();
  require_equal(context, {Demand::Kind::refl, span}, sides[0], sides[1]);
}

PI_RULE Elaborated<N> check_subst(const Context<N>& context, const Term<N>& term, const Value& type) {
  return once_known(context, term, inferred_value(context, term.get<Subst>().proof), type, check_subst_by);
}

PI_RULE Elaborated<N> check_contra(const Context<N>& context, const Term<N>& term) {
  return once_known(context, term, inferred_value(context, term.get<Contra>().proof), {}, check_contra_of);
}

}  // namespace pi
