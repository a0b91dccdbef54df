// The two judgements of bidirectional checking, and the rules that live in files of their own.
#pragma once

#include "typecheck/rules/irrelevance.hpp"

namespace pi {

/// `context |- term => type`. Throws `Rejected`.
Value infer_in(const Context<N>& context, const Term<N>& term);
inline constexpr auto infer = rebound::generic<infer_in>;

/// `context |- term <= type`. A fault is reported and counted, and the caller goes on to find others.
void check_in(const Context<N>& context, const Term<N>& term, const Value& type);
inline constexpr auto check = rebound::generic<check_in>;

/// Whether a term has a rule that infers its type, by its form.
bool can_infer_in(const Term<N>& term);
inline constexpr auto can_infer = rebound::generic<can_infer_in>;

/// Checks a term and gives its value: an unknown one if it has a fault, since only well-typed terms are run.
Value checked_value_in(const Context<N>& context, const Term<N>& term, const Value& type);
inline constexpr auto checked_value = rebound::generic<checked_value_in>;

struct Typed {
  Value value, type;
};

/// The same for inference, where a fault makes the type unknown too.
Typed inferred_value_in(const Context<N>& context, const Term<N>& term);
inline constexpr auto inferred_value = rebound::generic<inferred_value_in>;

/// Checks an argument against the binder that it is for. `relevance` says whether brackets can erase it.
Value checked_argument(const Context<N>& context, const Argument<N>& argument, const Binder& binder,
                       const Value& type, Relevance relevance);

// datatypes.cpp
Value infer_datatype(const Context<N>& context, const Data<N>& term, Span span);
Value infer_constructor(const Context<N>& context, const Term<N>& term, const Global* only_datatype);
void check_constructor(const Context<N>& context, const Construct<N>& term, Span span, const Value& type);
void check_numeral(const Context<N>& context, const Numeral<N>& term, Span span, const Value& type);
/// The constructor of the datatype `type` that a term or a pattern names, with the right number of arguments.
const Constructor& find_constructor(const Context<N>& context, const Shape& written, Span span,
                                    Span name_span, const Value& type);
void check_data_body(const Context<Z>& context, const DataBody& body);

// cases.cpp
void check_case(const Context<N>& context, const Case<N>& term, Span span, const Value& type);
Value infer_conditional(const Context<N>& context, const Case<N>& term, Span span);

// holes.cpp
void report_hole(const Context<N>& context, Span span, const Value& type);

}  // namespace pi
