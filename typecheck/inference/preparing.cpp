#include "typecheck/inference/preparing.hpp"

#include <rebound/substitute.hpp>

#include "typecheck/inference/insertion.hpp"
#include "typecheck/rules/demands.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {
namespace {

using Mode = Problem::Mode;

Inference& inference_of(const Context<N>& context) { return *context->checker->inference; }

Fresh<N> unknown_type_in(const Context<N>& context, Span span) {
  return inference_of(context).fresh(context, context->checker->universe, {Purpose::Kind::type, span});
}
constexpr auto unknown_type = rebound::generic<unknown_type_in>;

// The most general type that a term of each form can have

Value any_function_type(const Context<N>& context, Span span, Binder binder) {
  const Fresh<N> domain = unknown_type(context, span);
  binder = {binder.name, {}, binder.brackets == Brackets::none ? Brackets::none : Brackets::square};
  const auto codomain = [&](const Context<S<N>>& inner) { return unknown_type(inner, span).term; };
  const Local x = assume(*context->checker, binder, domain.value);
  return value_of_new(context,
                      Term<N>(Pi<N>{domain.term, {Parameter{binder}, extended(context, x, codomain)}}));
}

Value any_instance(const Context<N>& context, Span span, const Global* named) {
  if (named == nullptr || as_datatype(*named).state == Datatype::State::failed) return {};
  const Datatype& datatype = as_datatype(*named);
  Values parameters;
  const auto parameter = [&](const Binder& binder, Value type) {
    return parameters.emplace_back(
        inference_of(context)
            .fresh(context, std::move(type), {Purpose::Kind::type, span, binder.name})
            .value);
  };
  walk(parameters_of(datatype), parameter, [&](const Value& left, const Value& right) {
    require_equal(context, {Demand::Kind::equation, span, &datatype.shape}, left, right);
  });
  return make_with<Compound>(Kind::datatype, &datatype.shape, parameters.size(),
                             [&](std::size_t i) { return parameters[i]; });
}

/// Whether its parameters are `(A : Type) (B : A -> Type)`, which a `Sigma` of the user's need not have.
bool is_usual_sigma(Checker& checker, const Datatype& datatype) {
  if (&datatype == checker.usual_sigma) return true;
  if (datatype.name != known::sigma || datatype.state != Datatype::State::declared ||
      datatype.shape.brackets.size() != 2)
    return false;
  Evaluator& evaluator = checker.evaluator;
  const auto is_universe = [&](const Value& type) { return evaluator.force(type)->kind == Kind::universe; };
  const auto is_family_over = [&](const Value& domain, const Value& type) {
    return type->kind == Kind::pi && evaluator.force(FunctionType(type).domain()) == domain &&
           is_universe(FunctionType(type).codomain(evaluator.fresh_variable({})));
  };
  Values parameters;
  bool is_usual = true;
  const auto parameter = [&](const Binder& binder, const Value& type) {
    is_usual &= parameters.empty() ? is_universe(type) : is_family_over(parameters[0], evaluator.force(type));
    return parameters.emplace_back(evaluator.fresh_variable(binder.name));
  };
  walk(parameters_of(datatype), parameter, [&](const Value&, const Value&) { is_usual = false; });
  if (is_usual) checker.usual_sigma = &datatype;
  return is_usual;
}

/// `A * B`: an inferred pair is not dependent.
Value any_pair_type(const Context<N>& context, Span span) {
  const Global* sigma = context->checker->module->globals.only_datatype(known::prod);
  if (sigma == nullptr || !is_usual_sigma(*context->checker, as_datatype(*sigma)))
    return any_instance(context, span, sigma);
  const Term<N> first = unknown_type(context, span).term;
  const Term<N> second = unknown_type(context, span).term;
  const auto constant = [&](auto size) { return rebound::shift(second, size); };
  const Term<N> family =
      Lambda<N>{rebound::PatternBind<Language, Parameters, N>::bind({{Binder()}}, constant), {}};
  return value_of_new(
      context,
      Term<N>(Data<N>{
          sigma, as_datatype(*sigma).shape, {{first, Brackets::none}, {family, Brackets::none}}, {}}));
}

Value any_reflexive_equation(const Context<N>& context, Span span) {
  Value side = inference_of(context)
                   .fresh(context, unknown_type(context, span).value, {Purpose::Kind::type, span})
                   .value;
  return make_with<Compound>(Kind::equality, nullptr, 2, [&](std::size_t) { return side; });
}

/// For a constructor. A pair may yet turn out to be dependent, so that is only a default.
Value any_type_with(const Context<N>& context, Span span, Symbol constructor, const Global* only_datatype,
                    Mode mode) {
  if (constructor != known::prod) return any_instance(context, span, only_datatype);
  return mode == Mode::by_default ? any_pair_type(context, span) : Value();
}

/// Null if the term could have several.
Value any_type_of(const Context<N>& context, const Term<N>& term, Mode mode) {
  const Span span = term.note();
  return term.match(
      [&](const Lambda<N>& it) {
        return any_function_type(context, span, it.body.pattern().binders.front());
      },
      [&](const Construct<N>& it) {
        return any_type_with(context, span, it.shape.name, it.shape.datatype, mode);
      },
      [&](const Numeral<N>& it) { return any_instance(context, span, it.only_datatype.value); },
      [&](const Constant<N>&) { return any_reflexive_equation(context, span); },
      [](const auto&) { return Value(); });
}

/// Whether the form of `type` is known, after solving it with `guess()` if it is an unknown that may be
/// solved.
template <class Guess> bool decide(const Context<N>& context, const Value& type, Mode mode, Guess guess) {
  Inference& inference = inference_of(context);
  const Value unfolded = unfold_type(context, type);
  if (!is_undecided(unfolded)) return true;
  if (Flexible use; read_flexible(unfolded, use)) {
    const Inference::Tentative guessing(inference);
    Conversion::Difference ignored;
    const Value general = guess();
    if (general && inference.unify(unfolded, general, mode, ignored) == Inference::Outcome::equal)
      return true;
    guessing.take_back();
  }
  return !inference.wait_for(unfolded);
}

bool needs_form_of_type(const Term<N>& term) {
  const auto* constant = term.as<Constant>();
  return term.is<Lambda>() || term.is<Construct>() || term.is<Numeral>() ||
         (constant != nullptr && constant->keyword == Keyword::refl);
}

/// `Succ n` or `Zero`, if the datatype's constructors have bracketed fields that the numeral leaves out.
Elaborated<N> spelt_numeral(const Context<N>& context, const Term<N>& term, const Value& type) {
  const Value datatype = unfold_type(context, type);
  const std::uint64_t number = term.get<Numeral>().value;
  const Symbol name = number == 0 ? known::zero : known::succ;
  const auto has_brackets = [&](Symbol which) {
    const Constructor* constructor = datatype_of(datatype).find(which);
    return constructor != nullptr && std::ranges::count(constructor->shape.brackets, Brackets::square) > 0;
  };
  if (datatype->kind != Kind::datatype || (!has_brackets(known::zero) && !has_brackets(known::succ)))
    return std::nullopt;
  Construct<N> value{{name}, {}, {term.note()}};
  if (number > 0) {
    value.shape.brackets.push_back(Brackets::none);
    value.arguments.push_back({{Numeral<N>{number - 1, {}}, term.note()}, Brackets::none});
  }
  return Term<N>(std::move(value), term.note());
}

/// The term with what it leaves out at its top, if it does.
Elaborated<N> completed(const Context<N>& context, const Term<N>& term, const Value& type) {
  const bool inserts = inference_of(context).inserts();
  if (inserts || term.is<Lambda>()) {
    if (Elaborated<N> function = with_omitted_lambdas(context, term, type)) return function;
  }
  return inserts && term.is<Numeral>() ? spelt_numeral(context, term, type) : std::nullopt;
}

/// Whether a constructor or a datatype stands for the function that takes its remaining arguments.
bool is_function(const Context<N>& context, const Term<N>& term, const Value& type) {
  if (!inference_of(context).inserts() || !lacks_arguments(context, term)) return false;
  const Value unfolded = unfold_type(context, type);
  const auto* value = term.as<Construct>();
  if (unfolded->kind == Kind::pi) return FunctionType(unfolded).binder().brackets == Brackets::none;
  return is_undecided(unfolded) && (value == nullptr || value->shape.datatype != nullptr);
}

Term<N> checked(const Context<N>& context, const Term<N>& term, const Value& type) {
  return check(context, term, type).value_or(term);
}

//  G |- A <= Type    x : B in G    A == B    G |- b <= C
//  -----------------------------------------------------    for the `(x : A)` of a lambda
//  G |- b <= C
Term<N> check_ascribed(const Context<N>& context, const Ascribed<N>& it, const Value& type) {
  const Value written = checked_value(context, it.type, context->checker->universe).value;
  require_equal(context, {Demand::Kind::type, it.type.note()},
                context->entries[it.variable.get<Var>().index]->type, written);
  return checked(context, it.body, type);
}

Term<N> check_labelled(const Context<N>& context, const Term<N>& term, const Value& type) {
  const auto& [label, place, value] = term.get<Labelled>();
  if (place.value.begin != place.value.end) return checked(context, value, type);
  return inference_of(context)
      .fresh(context, type, {Purpose::Kind::argument, term.note(), label, place.value.begin})
      .term;
}

/// Whether the plain rules, in this module, could not infer the term's type.
bool needs_annotation(const Context<N>& context, const Term<N>& term) {
  const Namespace& globals = context->checker->module->globals;
  const auto is_ambiguous = [&](Symbol name, const Global* datatype) {
    return !can_infer(term) || globals.only_datatype(name) != datatype;
  };
  const bool may_lack = inference_of(context).inserts();
  return term.match(
      [&](const Construct<N>& it) {
        return is_ambiguous(it.shape.name, it.shape.datatype) || (may_lack && lacks_arguments(context, term));
      },
      [&](const Numeral<N>& it) {
        return is_ambiguous(it.value == 0 ? known::zero : known::succ, it.only_datatype.value);
      },
      [&](const Data<N>&) { return may_lack && lacks_arguments(context, term); },
      [](const Case<N>& it) { return it.notation.value != Notation::conditional; },
      [](const Let<N>&) { return false; }, [](const Ascribed<N>&) { return true; },
      [&](const auto&) { return !can_infer(term); });
}

//  G |- a <= ?A
//  -------------------
//  G |- (a : ?A) => ?A
Inferred<N> infer_by_unknown(const Context<N>& context, const Term<N>& term) {
  const Fresh<N> type = unknown_type(context, term.note());
  // A normal form comes with the term that it was computed from, whose type it has.
  const auto* normal = term.as<Ascribed>();
  if (normal != nullptr)
    require_equal(context, {Demand::Kind::type, term.note()}, type.value,
                  infer(context, normal->variable).type);
  if (const auto* value = term.as<Construct>();
      value != nullptr && value->shape.name == known::prod && !lacks_arguments(context, term))
    decide(context, type.value, Mode::strictly, [&] { return any_pair_type(context, term.note()); });
  return {
      type.value,
      Term<N>(Annotation<N>{checked(context, normal != nullptr ? normal->body : term, type.value), type.term},
              term.note())};
}

/// The datatype that the patterns of a case ask for, if they tell.
Value any_type_matched(const Context<N>& context, const Term<N>& term) {
  const auto* it = term.as<Case>();
  if (it == nullptr || it->branches.empty() || it->branches.front().pattern().is_variable()) return {};
  const Symbol name = it->branches.front().pattern().shape.name;
  return any_type_with(context, it->scrutinee.note(), name,
                       context->checker->module->globals.only_datatype(name), Mode::by_default);
}

}  // namespace

bool is_undecided(const Value& unfolded) {
  return unfolded->kind == Kind::stuck &&
         (awaited_by(unfolded) != nullptr || blocker_of(unfolded.get())->kind == Kind::stuck);
}

Value function_type_of(const Context<N>& context, const Value& type, Span span, const Binder& parameter) {
  Value unfolded = unfold_type(context, type);
  if (awaited_by(unfolded) == nullptr) return unfolded;
  Value general = any_function_type(context, span, parameter);
  require_equal(context, {Demand::Kind::type, span}, general, type);
  return general;
}

Elaborated<N> prepare_and_check(const Context<N>& context, const Term<N>& term, const Value& expected) {
  if (const auto* ascribed = term.as<Ascribed>()) return check_ascribed(context, *ascribed, expected);
  if (term.is<Labelled>()) return check_labelled(context, term, expected);
  if (const auto* use = term.as<Meta>()) {
    if (use->variable == nullptr)
      return inference_of(context).fresh(context, expected, {Purpose::Kind::blank, term.note()}).term;
    return checked(context, kept(context, solution_of(*use)), expected);
  }
  const Value type = through_solutions(expected);
  const bool is_plain = !may_take_bracketed(context, type);
  if (is_function(context, term, type))
    return checked(context, kept(context, with_another_argument(context, term)), type);
  if (needs_form_of_type(term)) {
    const auto is_ready = [](const Context<N>& there, const Term<N>& it, const Value& its_type, Mode mode) {
      return decide(there, its_type, mode, [&] { return any_type_of(there, it, mode); });
    };
    if (!is_ready(context, term, type, Mode::strictly)) {
      return inference_of(context).postpone_term(
          context, term.note(), type, [=](Mode mode) { return is_ready(context, term, type, mode); },
          [=] { return checked(context, term, type); });
    }
  }
  const Elaborated<N> whole =
      is_plain && !needs_form_of_type(term) ? std::nullopt : completed(context, term, type);
  if (!whole) return check_by_form(context, term, type);
  return check_by_form(context, kept(context, *whole), type).value_or(*whole);
}

Inferred<N> prepare_and_infer(const Context<N>& context, const Term<N>& term) {
  if (const auto* use = term.as<Meta>(); use != nullptr && use->variable != nullptr) {
    const Term<N> solution = solution_of(*use);
    Inferred<N> inferred = infer(context, kept(context, solution));
    return {std::move(inferred.type), inferred.term.value_or(solution)};
  }
  return needs_annotation(context, term) ? infer_by_unknown(context, term) : infer_by_form(context, term);
}

Elaborated<N> wait_until_known(const Context<N>& context, const Term<N>& term, const Judged<N>& subject,
                               const Value& type, SubjectRule rule) {
  const auto is_known = [](const Context<N>& there, const Term<N>& it, const Typed& typed, Mode mode) {
    if (mode == Mode::by_default)
      return decide(there, typed.type, mode, [&] { return any_type_matched(there, it); });
    return !inference_of(there).wait_for(typed.type) &&
           !(it.is<Case>() && inference_of(there).wait_for(typed.value));
  };
  if (is_known(context, term, subject.typed, Mode::strictly)) return rule(context, term, subject, type);
  return inference_of(context).postpone_term(
      context, term.note(), subject.typed.type,
      [=](Mode mode) { return is_known(context, term, subject.typed, mode); },
      [=] { return rule(context, term, subject, type).value_or(term); });
}

}  // namespace pi
