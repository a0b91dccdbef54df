// The rules for variables, functions and let, and the two judgements that choose among all rules.
#include <rebound/stack.hpp>

#include "typecheck/inference/insertion.hpp"
#include "typecheck/inference/preparing.hpp"
#include "typecheck/report/errors.hpp"
#include "typecheck/report/occurrences.hpp"
#include "typecheck/rules/demands.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"
#include "typecheck/slips/omissions.hpp"

namespace pi {
namespace {

//  x : A in G
//  -----------
//  G |- x => A
[[gnu::always_inline]] inline Value infer_variable(const Context<N>& context, const Var<N>& variable,
                                                   Span span) {
  const Local& local = *context->entries[variable.index];
  observe_local(context, local, span);
  check_relevance(context, local, span);
  return local.type;
}

//  f : A is declared
//  -----------------
//  G |- f => A
Value infer_global(const Context<N>& context, const Ref<N>& name, Span span, std::size_t arguments) {
  const Definition& definition = as_definition(*name.global);
  observe_global(context, definition, span);
  if (definition.state == Definition::State::declared) {
    const Checker& checker = *context->checker;
    definition.is_used_early |= !checker.is_under_fail || checker.declaring == &definition;
  }
  if (definition.builds_type()) check_applied(context, definition, span, arguments);
  return definition.type;
}

//  G |- A <= Type    G, x : A |- B <= Type
//  ---------------------------------------
//  G |- (x : A) -> B => Type
PI_RULE Inferred<N> infer_pi(const Context<N>& context, const Term<N>& term) {
  const Pi<N>& pi = term.get<Pi>();
  Checker& checker = *context->checker;
  if (stage_matters(checker) && !context->stage.builds_type) return infer_pi(building_type(context), term);
  Checked<N> domain = checked_value(context, pi.domain, checker.universe);
  const Local x = assume(checker, pi.codomain.pattern().binder, std::move(domain.value));
  const auto codomain = under(context, pi.codomain, &x, against(checker.universe));
  const auto whole = [&] { return Pi<N>{latest(domain.term, pi.domain), codomain.value_or(pi.codomain)}; };
  return {checker.universe, rebuilt(term, whole, domain.term, codomain)};
}

//  G, x : A |- b <= B
//  ---------------------------
//  G |- \x. b <= (x : A) -> B
Elaborated<N> check_parameters_and_body(const Context<N>& context, const Term<N>& term, Value type) {
  const Lambda<N>& lambda = term.get<Lambda>();
  Checker& checker = *context->checker;
  LocalList parameters;
  for (const Binder& binder : lambda.body.pattern().binders) {
    if (!unfold_to_pi(context, type))
      reject::extra_parameter(context, {parameters.data(), parameters.size()}, binder, type);
    const FunctionType pi(type);
    const Brackets wanted = pi.binder().brackets;
    if (!checker.evaluator.brackets_agree(binder.brackets, wanted))
      reject::bracket_mismatch(context, binder.span, wanted);
    step_to_codomain(type, Value(parameters.emplace_back(assume(checker, binder, pi.domain())).value));
    mark_parameter(checker, lambda, parameters);
  }
  auto body = under(context, lambda.body, parameters.data(), against(type));
  return rebuilt(term, [&] { return Lambda<N>{std::move(body).value_or(lambda.body), lambda.owner}; }, body);
}

PI_RULE Elaborated<N> check_lambda(const Context<N>& context, const Term<N>& term, const Value& type) {
  return minding_omissions(context, term.get<Lambda>(), type,
                           [&] { return check_parameters_and_body(context, term, type); });
}

/// Unlike a name by itself, one that is applied has its bracketed arguments still to come.
Inferred<N> infer_head(const Context<N>& context, const Apply<N>& call) {
  if (const Ref<N>* name = call.head.as<Ref>())
    return {infer_global(context, *name, call.head.note(), call.arguments.size())};
  if (const Var<N>* variable = call.head.as<Var>())
    return {infer_variable(context, *variable, call.head.note())};
  return infer(context, call.head);
}

//  G |- f => (x : A) -> B    G |- a <= A
//  -------------------------------------
//  G |- f a => B {a/x}
PI_RULE Inferred<N> infer_application(const Context<N>& context, const Term<N>& term) {
  const Apply<N>& call = term.get<Apply>();
  const Inferred<N> head = infer_head(context, call);
  const Relevance relevance = relevance_of_arguments(call.head);
  return minding_omissions(context, call, head.type, [&]() -> Inferred<N> {
    Value type = head.type;
    ArgumentList<N> arguments(call.arguments);
    for (const Argument<N>& argument : call.arguments) {
      insert_arguments_before(context, call, argument, type, arguments);
      if (!unfold_to_pi(context, type)) reject::not_a_function(context, call, argument, type);
      const FunctionType pi(type);
      Checked<N> checked = checked_argument(context, argument, pi.binder(), pi.domain(), relevance);
      arguments.add(std::move(checked.term));
      step_to_codomain(type, std::move(checked.value));
    }
    const auto whole = [&] { return Apply<N>{latest(head.term, call.head), arguments.take()}; };
    return {std::move(type), rebuilt(term, whole, head.term, arguments)};
  });
}

//  G |- A <= Type    G |- a <= A
//  -----------------------------
//  G |- (a : A) => A
PI_RULE Inferred<N> infer_annotation(const Context<N>& context, const Term<N>& term) {
  const Annotation<N>& annotation = term.get<Annotation>();
  const Checked<N> type = checked_value(erased(context), annotation.type, context->checker->universe);
  const Elaborated<N> inner = check(context, annotation.term, type.value);
  const auto whole = [&] {
    return Annotation<N>{latest(inner, annotation.term), latest(type.term, annotation.type)};
  };
  return {type.value, rebuilt(term, whole, inner, type.term)};
}

PI_RULE Local variable_of(const Context<N>& context, const Let<N>& let, Elaborated<N>& elaborated) {
  auto [value, term] = inferred_value(context, let.value);
  elaborated = std::move(term);
  return define(*context->checker, let.body.pattern().binder, std::move(value.type), std::move(value.value));
}

//  G |- a => A    G, x = a : A |- b
//  --------------------------------    in either direction
//  G |- let x = a in b
template <class Judge> Elaborated<N> judge_let(const Context<N>& context, const Term<N>& term, Judge judge) {
  const Let<N>& let = term.get<Let>();
  Elaborated<N> value;
  const Local x = variable_of(context, let, value);
  const auto body = under(context, let.body, &x, judge);
  return rebuilt(
      term, [&] { return Let<N>{latest(value, let.value), body.value_or(let.body)}; }, value, body);
}

PI_RULE Inferred<N> infer_let(const Context<N>& context, const Term<N>& term) {
  Inferred<N> result;
  result.term = judge_let(context, term, inferring_into(result.type));
  return result;
}

PI_RULE Elaborated<N> check_let(const Context<N>& context, const Term<N>& term, const Value& type) {
  return judge_let(context, term, against(type));
}

PI_RULE void take_on_trust(const Context<N>& context, Span span) {
  Checker& checker = *context->checker;
  if (Entity* declaring = checker.declaring; declaring != nullptr && span != Span())
    declaring->assumptions.push_back({Assumption::Kind::trustme, checker.locate(span), declaring->name});
}

[[gnu::always_inline]] inline Inferred<N> choose_rule(const Context<N>& context, const Term<N>& term);

//  G |- a => A    A == B
//  ---------------------
//  G |- a <= B
PI_RULE Elaborated<N> check_by_inference(const Context<N>& context, const Term<N>& term,
                                         const Value& expected) {
  Inferred<N> found =
      context->checker->inference == nullptr ? choose_rule(context, term) : infer(context, term);
  if (term.is<Annotation>()) insert_arguments_after(context, term, found);
  require_equal(context, {Demand::Kind::type, term.note()}, expected, found.type);
  return std::move(found.term);
}

PI_RULE Value infer_constant(const Context<N>& context, const Term<N>& term) {
  const Keyword keyword = term.get<Constant>().keyword;
  if (keyword == Keyword::type) return context->checker->universe;  // Type : Type
  if (keyword == Keyword::printme) report_hole(context, term.note(), context->checker->unknown);
  reject::cannot_infer(context, term);
}

/// A name that the scope checker has reported.
[[noreturn]] PI_RULE void reject_gap(const Context<N>& context, Span span) {
  observe_unknown(context, span);
  reject::after_earlier_error(context, span);
}

void check_constant(const Context<N>& context, const Term<N>& term, const Value& type) {
  switch (term.get<Constant>().keyword) {
    case Keyword::type:
      return require_equal(context, {Demand::Kind::type, term.note()}, type, context->checker->universe);
    case Keyword::refl: return check_refl(context, term.note(), type);
    case Keyword::trustme: return take_on_trust(context, term.note());
    case Keyword::printme: return report_hole(context, term.note(), type);
  }
}

[[gnu::always_inline]] inline Inferred<N> choose_rule(const Context<N>& context, const Term<N>& term) {
  switch (term.form()) {
    case form<Var>: return {infer_variable(context, term.get<Var>(), term.note())};
    case form<Ref>: return {infer_global(context, term.get<Ref>(), term.note(), 0)};
    case form<Constant>: return {infer_constant(context, term)};
    case form<Pi>: return infer_pi(context, term);
    case form<Apply>: return infer_application(context, term);
    case form<Annotation>: return infer_annotation(context, term);
    case form<Let>: return infer_let(context, term);
    case form<Equality>: return infer_equality(context, term);
    case form<Data>: return infer_datatype(context, term);
    case form<Construct>: return infer_constructor(context, term, term.get<Construct>().shape.datatype);
    case form<Numeral>: return infer_constructor(context, term, term.get<Numeral>().only_datatype.value);
    case form<Case>:
      if (term.get<Case>().notation.value != Notation::conditional) break;
      return infer_conditional(context, term);
    case form<Gap>: reject_gap(context, term.note());
    default: break;
  }
  reject::cannot_infer(context, term);
}

[[gnu::always_inline]] inline Elaborated<N> choose_rule(const Context<N>& context, const Term<N>& term,
                                                        const Value& type) {
  switch (term.form()) {
    case form<Constant>: return check_constant(context, term, type), std::nullopt;
    case form<Lambda>: return check_lambda(context, term, type);
    case form<Let>: return check_let(context, term, type);
    case form<Subst>: return check_subst(context, term, type);
    case form<Contra>: return check_contra(context, term);
    case form<Construct>: return check_constructor(context, term, type);
    case form<Numeral>: return check_numeral(context, term.get<Numeral>(), term.note(), type), std::nullopt;
    case form<Case>: return check_case(context, term, type);
    default: return check_by_inference(context, term, type);
  }
}

PI_RULE Inferred<N> infer_with_insertion(const Context<N>& context, const Term<N>& term) {
  if (!is_name_or_call(term)) return prepare_and_infer(context, term);
  Inferred<N> inferred = choose_rule(context, term);
  if (may_take_bracketed(context, inferred.type)) insert_arguments_after(context, term, inferred);
  return inferred;
}

[[gnu::always_inline]] inline Value value_unless_faulty(const Context<N>& context, const Term<N>& written,
                                                        const Elaborated<N>& elaborated,
                                                        std::size_t faults_before) {
  if (context->checker->faults != faults_before) return context->checker->unknown;
  if (!elaborated) return fold<N>(context->values, written);
  const Elaborated<N>& unknown = context->latest_unknown;
  const bool is_new_unknown = unknown && unknown->identity() == elaborated->identity();
  return is_new_unknown ? state_of(*elaborated->get<Meta>().variable).own_use
                        : value_of_new(context, *elaborated);
}

[[gnu::always_inline]] inline Elaborated<N> check_or_count_fault(const Context<N>& context,
                                                                 const Term<N>& term, const Value& type) try {
  rebound::check_stack();
  context->checker->budget.step_or_throw();
  if (context->checker->inference != nullptr && (!is_name_or_call(term) || may_take_bracketed(context, type)))
    return prepare_and_check(context, term, type);
  return choose_rule(context, term, type);
} catch (const Rejected&) {
  return std::nullopt;  // counted in `Checker::faults`
}

}  // namespace

bool can_infer_in(const Term<N>& term) {
  rebound::check_stack();
  const auto is_plain = [](const Global* datatype) {
    return datatype && as_datatype(*datatype).shape.brackets.empty();
  };
  return term.match(
      [&](const Construct<N>& it) { return is_plain(it.shape.datatype); },
      [&](const Numeral<N>& it) { return is_plain(it.only_datatype.value); },
      [](const Constant<N>& it) { return it.keyword == Keyword::type; },
      [](const Let<N>& it) { return can_infer(it.body.body()); },
      [](const Case<N>& it) {
        return it.notation.value == Notation::conditional &&
               it.branches[0].open([](auto, const auto& body) { return can_infer(body); });
      },
      [](const Meta<N>& it) { return it.variable != nullptr; },
      [&](const auto&) { return !term.is<Lambda>() && !term.is<Subst>() && !term.is<Contra>(); });
}

Inferred<N> infer_by_form(const Context<N>& context, const Term<N>& term) {
  return choose_rule(context, term);
}

Elaborated<N> check_by_form(const Context<N>& context, const Term<N>& term, const Value& type) {
  return choose_rule(context, term, type);
}

Inferred<N> infer_in(const Context<N>& context, const Term<N>& term) {
  rebound::check_stack();
  if (context->checker->inference != nullptr) return infer_with_insertion(context, term);
  return choose_rule(context, term);
}

Elaborated<N> check_in(const Context<N>& context, const Term<N>& term, const Value& type) {
  if (plain_value(context, term, type) != nullptr) return std::nullopt;
  return check_or_count_fault(context, term, type);
}

Checked<N> check_and_suspend(const Context<N>& context, const Term<N>& term, const Value& type) {
  const std::size_t faults = context->checker->faults;
  Elaborated<N> elaborated = check_or_count_fault(context, term, type);
  return {value_unless_faulty(context, term, elaborated, faults), std::move(elaborated)};
}

Judged<N> inferred_value_in(const Context<N>& context, const Term<N>& term) {
  const Checker& checker = *context->checker;
  if (const Local* local = plain_variable(context, term)) return {{local->value, local->type}};
  const std::size_t faults = checker.faults;
  try {
    Inferred<N> inferred = infer(context, term);
    return {{value_unless_faulty(context, term, inferred.term, faults), std::move(inferred.type)},
            std::move(inferred.term)};
  } catch (const Rejected&) {
    return {{checker.unknown, checker.unknown}};
  }
}

Checked<N> checked_irrelevant_argument(const Context<N>& context, const Argument<N>& argument,
                                       const Binder& binder, const Value& type, Relevance relevance) {
  const Checker& checker = *context->checker;
  if (!checker.evaluator.brackets_agree(argument.brackets, binder.brackets))
    reject::bracket_mismatch(context, argument.term.note(), binder.brackets);
  return checked_value(relevance == Relevance::always ? building_type(context) : erased(context),
                       argument.term, type);
}

}  // namespace pi
