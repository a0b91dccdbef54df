// The two judgements of bidirectional checking, and the rules that live in files of their own.
//
// Each also elaborates: it gives the term with all that inference has supplied. In a dialect without
// inference that is always the term as it was written, and nothing is built.
#pragma once

#include "typecheck/rules/elaborated.hpp"
#include "typecheck/rules/irrelevance.hpp"
#include "typecheck/rules/plain_terms.hpp"

namespace pi {

/// `context |- term => type`. Throws `Rejected`.
Inferred<N> infer_in(const Context<N>& context, const Term<N>& term);
inline constexpr auto infer = rebound::generic<infer_in>;

/// `context |- term <= type`. A fault is reported and counted, and the caller goes on to find others.
Elaborated<N> check_in(const Context<N>& context, const Term<N>& term, const Value& type);
inline constexpr auto check = rebound::generic<check_in>;

/// The same two, for a term that inference has prepared. Both throw `Rejected`.
Inferred<N> infer_by_form(const Context<N>& context, const Term<N>& term);
Elaborated<N> check_by_form(const Context<N>& context, const Term<N>& term, const Value& type);

/// Whether a term has a rule that infers its type, by its form.
bool can_infer_in(const Term<N>& term);
inline constexpr auto can_infer = rebound::generic<can_infer_in>;

Checked<N> check_and_suspend(const Context<N>& context, const Term<N>& term, const Value& type);

/// Checks a term and gives its value: an unknown one if it has a fault, since only well-typed terms are run.
template <class N>
[[gnu::always_inline]] inline Checked<N> checked_value(const Context<N>& context, const Term<N>& term,
                                                       const Value& type) {
  if (const Value* value = plain_value(context, term, type)) return {*value};
  return rebound::generic<check_and_suspend>(context, term, type);
}

/// The same for inference, where a fault makes the type unknown too.
Judged<N> inferred_value_in(const Context<N>& context, const Term<N>& term);
inline constexpr auto inferred_value = rebound::generic<inferred_value_in>;

Checked<N> checked_irrelevant_argument(const Context<N>& context, const Argument<N>& argument,
                                       const Binder& binder, const Value& type, Relevance relevance);

/// Checks an argument against the binder that it is for. Only inference can mention a `_`, so without that
/// its argument needs no value.
[[gnu::always_inline]] inline Checked<N> checked_argument(const Context<N>& context,
                                                          const Argument<N>& argument, const Binder& binder,
                                                          const Value& type, Relevance relevance) {
  const Checker& checker = *context->checker;
  if (checker.evaluator.is_irrelevant(argument.brackets) || checker.evaluator.is_irrelevant(binder.brackets))
    return checked_irrelevant_argument(context, argument, binder, type, relevance);
  if (const Value* value = plain_value(context, argument.term, type)) return {*value};
  if (binder.name.is_wildcard() && !checker.has_inferred)
    return {checker.unknown, check(context, argument.term, type)};
  return check_and_suspend(context, argument.term, type);
}

/// The judgement that `type` is that of a body, for `under`.
inline auto against(const Value& type) {
  return [&type](const auto& inner, const auto& body) { return check(inner, body, type); };
}

/// The judgement that infers the type of a body, for `under`.
inline auto inferring_into(Value& type) {
  return [&type](const auto& inner, const auto& body) {
    auto inferred = infer(inner, body);
    type = std::move(inferred.type);
    return std::move(inferred.term);
  };
}

// equalities.cpp
bool infers_from_right(const Equality<N>& equality);
Inferred<N> infer_equality(const Context<N>& context, const Term<N>& term);
void check_refl(const Context<N>& context, Span span, const Value& type);
Elaborated<N> check_subst(const Context<N>& context, const Term<N>& term, const Value& type);
Elaborated<N> check_contra(const Context<N>& context, const Term<N>& term);

// datatypes.cpp
Inferred<N> infer_datatype(const Context<N>& context, const Term<N>& written);
Inferred<N> infer_constructor(const Context<N>& context, const Term<N>& term, const Global* only_datatype);
Elaborated<N> check_constructor(const Context<N>& context, const Term<N>& written, const Value& type);
void check_numeral(const Context<N>& context, const Numeral<N>& term, Span span, const Value& type);
/// The constructor of the datatype `type` that a pattern names, with the right number of arguments.
const Constructor& find_constructor(const Context<N>& context, const Shape& written, Span span,
                                    Span name_span, const Value& type);
/// Replaces the body of the datatype by its elaboration.
void check_data_body(const Context<Z>& context, Datatype& datatype);

// cases.cpp
Elaborated<N> check_case(const Context<N>& context, const Term<N>& term, const Value& type);
Inferred<N> infer_conditional(const Context<N>& context, const Term<N>& term);

// holes.cpp
void report_hole(const Context<N>& context, Span span, const Value& type);

}  // namespace pi
