// The two judgements of bidirectional checking. A premise that does not hold throws `IllTyped`.
#pragma once

#include "typecheck/kernel/context.hpp"
#include "typecheck/kernel/reduction.hpp"

namespace pi::kernel {

Value infer_in(const Context<N>& context, const Term<N>& term, Role role);
void check_in(const Context<N>& context, const Term<N>& term, const Value& type, Role role);

/// `context |- term => type`
template <class N> Value infer(const Context<N>& context, const Term<N>& term, Role role = Role::part) {
  return rebound::generic<infer_in>(context, term, role);
}

/// `context |- term <= type`
template <class N>
void check(const Context<N>& context, const Term<N>& term, const Value& type, Role role = Role::part) {
  rebound::generic<check_in>(context, term, type, role);
}

/// `type`, reduced until it shows the form that a rule asks for.
template <template <class> class Form> Value require_form(const Checker& checker, const Value& type) {
  Value head = evaluate(checker.engine, type);
  if (!head.is<Form>()) checker.refuse(IllTyped::Reason::wrong_form, {type});
  return head;
}

/// `Type i`, for an `i` that is still free.
inline Value some_universe(Engine& engine) { return Universe<Z>{engine.universes.fresh()}; }

/// A variable is relevant, or else this place is not.
void require_usable(const Context<N>& context, const Value& variable);
void check_argument(const Context<N>& context, const Argument<N>& argument, Parameter parameter,
                    const Value& type);

// subtyping.cpp
void require_equal(const Checker& checker, const Value& a, const Value& b);
void require_subtype(const Checker& checker, const Value& found, const Value& expected);
/// A larger universe in place of a universe, so that a second term can be checked against an inferred type.
Value widened(Engine& engine, const Value& type);

// data_rules.cpp
Value infer_datatype(const Context<N>& context, const Data<N>& type);
void check_constructor(const Context<N>& context, const Construct<N>& value, const Value& type);
void check_numeral(const Checker& checker, std::uint64_t number, Value type);
void check_declaration(Checker& checker, const Declaration& declaration, const Datatype& datatype);

// case_rules.cpp
void check_case(const Context<N>& context, const Case<N>& term, const Value& type, Role role);
Value infer_case(const Context<N>& context, const Case<N>& term, Role role);
void check_subst(const Context<N>& context, const Subst<N>& term, const Value& type, Role role);

}  // namespace pi::kernel
