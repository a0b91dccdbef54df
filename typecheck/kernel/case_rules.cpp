// The rules that learn: `case` and `subst`.
#include "typecheck/kernel/coverage.hpp"
#include "typecheck/kernel/datatypes.hpp"
#include "typecheck/kernel/occurrence.hpp"
#include "typecheck/kernel/parts.hpp"
#include "typecheck/kernel/survey.hpp"
#include "typecheck/kernel/typing.hpp"
#include "typecheck/kernel/unification.hpp"

namespace pi::kernel {
namespace {

using Reason = IllTyped::Reason;

/// Binds the variables of one pattern, and assumes the equations of its constructors.
struct PatternCheck {
  Checker& checker;
  const Typed& scrutinee;
  Unifier unifier{checker.engine};
  Values bound;

  //                            data T D where C of E    G |- ps : E {as/D} -| G'
  //  ----------------------    -------------------------------------------------
  //  G |- x : A -| G, x : A    G |- C ps : T as -| G'
  /// Gives the pattern as a value.
  Value assume(const Pattern& pattern, Relevance relevance, const Value& type) {
    rebound::check_stack();
    if (pattern.is_variable() || unifier.is_impossible()) return bind({pattern.name(), relevance}, type);
    if (relevance == Relevance::irrelevant) checker.refuse(Reason::irrelevant_use, {type});
    const Value datatype = require_form<Data>(checker, type);
    const Constructor* constructor = find_constructor(datatype.get<Data>(), pattern.name());
    if (constructor == nullptr) checker.refuse(Reason::wrong_constructor, {datatype});
    Arguments<Z> fields;
    const auto field = [&](Parameter parameter, const Value& field_type) {
      if (fields.size() == pattern.fields().size()) checker.refuse(Reason::wrong_arguments, {datatype});
      fields.push_back(
          {assume(pattern.fields()[fields.size()], parameter.relevance, field_type), parameter.relevance});
      return fields.back().term;
    };
    walk(fields_of(datatype.get<Data>(), *constructor), field,
         [&](const Value& a, const Value& b) { unifier.assume(a, b); });
    if (fields.size() != pattern.fields().size()) checker.refuse(Reason::wrong_arguments, {datatype});
    Value built = Construct<Z>{pattern.name(), std::move(fields)};
    checker.calls.note_pattern({built, datatype});
    return built;
  }

  Value bind(Parameter parameter, const Value& type) {
    const Value& x = bound.emplace_back(checker.engine.new_variable(parameter, type));
    if (parameter.relevance == Relevance::relevant) checker.calls.note_field(x.get<Local>(), scrutinee);
    return x;
  }
};

/// What cannot be reached needs no type. It is still compared, so it must respect irrelevance.
void check_unreachable(const Context<N>& context, const Value& term) {
  rebound::check_stack();
  if (term.is<Local>()) require_usable(context, term);
  for (const auto& [part, relevance] : Opener(context.engine).parts_of(term)) {
    if (relevance == Relevance::relevant) check_unreachable(context, part);
  }
}

/// Every mention of a function in itself counts as a call, so what has one is checked even if unreachable.
template <class M> bool has_call(const Checker& checker, const Term<M>& term) {
  return checker.calls.is_on() && rebound::generic<mentions_group>(term, *checker.engine.group);
}

/// Assumes that the branch is taken. False if it never is, and need not be checked.
bool assume_taken(PatternCheck& check, const Branch<N>& branch) {
  const Pattern& pattern = branch.pattern();
  const auto& [scrutinee, type] = check.scrutinee;
  if (pattern.is_variable()) {
    check.bound.push_back(check.checker.engine.new_variable({pattern.name()}, type, scrutinee));
    return true;
  }
  const Value matched = check.assume(pattern, Relevance::relevant, type);
  if (check.unifier.is_impossible()) return false;
  check.unifier.assume(scrutinee, matched);
  if (check.unifier.is_impossible())
    return branch.open([&](auto /*size*/, const auto& body) { return has_call(check.checker, body); });
  check.unifier.keep_stuck();
  return !check.unifier.is_impossible();
}

//  G |- p : A -| G'    G', a ~ p |- b <= B        G, x = a : A |- b <= B
//  ---------------------------------------        -------------------------
//  G |- a : A |- p -> b <= B                      G |- a : A |- x -> b <= B
void check_branch(const Context<N>& context, const Typed& scrutinee, const Branch<N>& branch,
                  const Value& type, Role role) {
  const Equations::Extent learned(context.engine.equations);
  PatternCheck pattern{context.checker, scrutinee};
  if (!assume_taken(pattern, branch))
    return check_unreachable(context, context.value_of(Case<N>{Refl<N>{}, {branch}}));
  branch.open(
      [&](auto size, const auto& body) { check(context.with(size, pattern.bound), body, type, role); });
}

Typed infer_scrutinee(const Context<N>& context, const Case<N>& term) {
  Value type = require_form<Data>(context.checker, infer(context, term.scrutinee));
  return {context.value_of(term.scrutinee), std::move(type)};
}

void require_coverage(const Context<N>& context, const Typed& scrutinee, const Case<N>& term, Place place) {
  Sequence<const Pattern*> patterns;
  for (const Branch<N>& branch : term.branches) patterns.push_back(&branch.pattern());
  context.engine.site.place = place;
  if (!covers(context.engine, scrutinee, patterns))
    context.checker.refuse(Reason::missing_branch, {scrutinee.value});
}

/// The type of a branch that learns nothing, and whose variables do not escape in it.
Value infer_branch(const Context<N>& context, const Typed& scrutinee, const Branch<N>& branch, Role role) {
  Engine& engine = context.engine;
  PatternCheck pattern{context.checker, scrutinee};
  {
    const Equations::Extent forgotten(engine.equations);
    pattern.assume(branch.pattern(), Relevance::relevant, scrutinee.type);
  }
  if (branch.pattern().is_variable() || pattern.bound.size() != branch.pattern().size())
    context.checker.refuse(Reason::cannot_infer);
  Value type = branch.open(
      [&](auto size, const auto& body) { return infer(context.with(size, pattern.bound), body, role); });
  for (const Value& x : pattern.bound) {
    if (mentions(engine, type, [&](const Value& part) { return are_one(part, x); }))
      context.checker.refuse(Reason::cannot_infer, {type});
  }
  return type;
}

}  // namespace

//  G |- a => A    G |- a : A |- pi -> bi <= B for each i    the pi cover A
//  -----------------------------------------------------------------------
//  G |- case a of p1 -> b1; ... <= B
void check_case(const Context<N>& context, const Case<N>& term, const Value& type, Role role) {
  const Place place = context.engine.site.place;
  const Typed scrutinee = infer_scrutinee(context, term);
  for (const Branch<N>& branch : term.branches) check_branch(context, scrutinee, branch, type, role);
  require_coverage(context, scrutinee, term, place);
}

//  G |- a => A    G |- p1 -> b1 => B    the other branches as above
//  ----------------------------------------------------------------    for `if`
//  G |- case a of p1 -> b1; ... => B
Value infer_case(const Context<N>& context, const Case<N>& term, Role role) {
  const Place place = context.engine.site.place;
  if (term.branches.empty()) context.checker.refuse(Reason::cannot_infer);
  const Typed scrutinee = infer_scrutinee(context, term);
  Value type = widened(context.engine, infer_branch(context, scrutinee, term.branches.front(), role));
  for (const Branch<N>& branch : std::span(term.branches).subspan(1))
    check_branch(context, scrutinee, branch, type, role);
  require_coverage(context, scrutinee, term, place);
  return type;
}

//  G |- p => m = n    G, m ~ n, p ~ Refl |- a <= A
//  -----------------------------------------------
//  G |- subst a by p <= A
void check_subst(const Context<N>& context, const Subst<N>& term, const Value& type, Role role) {
  const Equality<Z> equation =
      require_form<Equality>(context.checker, infer(context, term.proof)).get<Equality>();
  const Equations::Extent learned(context.engine.equations);
  Unifier unifier(context.engine);
  unifier.assume(equation.left, equation.right);
  unifier.keep_stuck();
  if (unifier.is_impossible() && !has_call(context.checker, term.body))
    return check_unreachable(context, context.value_of(term.body));
  Unifier(context.engine).assume(context.value_of(term.proof), Refl<Z>{});
  check(context, term.body, type, role);
}

}  // namespace pi::kernel
