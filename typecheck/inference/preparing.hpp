// What inference does to a term before its rule sees it, so that there is one set of rules for all dialects.
#pragma once

#include "typecheck/inference/inference.hpp"
#include "typecheck/rules/elaborated.hpp"

namespace pi {

/// Such a term leaves out nothing but arguments, unless a lambda is to be inserted around it.
inline bool is_name_or_call(const Term<N>& term) {
  return term.is<Var>() || term.is<Ref>() || term.is<Apply>();
}

Elaborated<N> prepare_and_check(const Context<N>& context, const Term<N>& term, const Value& expected);
Inferred<N> prepare_and_infer(const Context<N>& context, const Term<N>& term);

/// Whether the form of an evaluated type may still depend on an unknown.
bool is_undecided(const Value& unfolded);

/// The type, evaluated. If that is undecided it is made a function type of unknowns, for the term at `span`.
Value function_type_of(const Context<N>& context, const Value& type, Span span, const Binder& parameter);

/// A rule that learns from the `subject` of its term: a scrutinee or a proof.
using SubjectRule = Elaborated<N> (*)(const Context<N>& context, const Term<N>& term,
                                      const Judged<N>& subject, const Value& type);

Elaborated<N> wait_until_known(const Context<N>& context, const Term<N>& term, const Judged<N>& subject,
                               const Value& type, SubjectRule rule);

/// Runs the rule once no unknown is left in its subject, since what it learns depends on all of that.
[[gnu::always_inline]] inline Elaborated<N> once_known(const Context<N>& context, const Term<N>& term,
                                                       const Judged<N>& subject, const Value& type,
                                                       SubjectRule rule) {
  if (context->checker->inference != nullptr) return wait_until_known(context, term, subject, type, rule);
  return rule(context, term, subject, type);
}

}  // namespace pi
