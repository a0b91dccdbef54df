// Putting in the bracketed arguments, fields and lambdas that have been left out. It follows types as they
// were declared. Each function here does nothing where there is no inference.
#pragma once

#include "typecheck/rules/elaborated.hpp"

namespace pi {

bool may_compute_to_bracketed(const Context<N>& context, Value type);

/// False if it is plain, without evaluating, that nothing is to be inserted for the type.
[[gnu::always_inline]] inline bool may_take_bracketed(const Context<N>& context, const Value& type) {
  const bool is_run = type->kind == Kind::folded && type->as<Folded>().result;
  const Value& known = is_run ? type->as<Folded>().result : type;
  if (known->kind == Kind::pi) return FunctionType(known).binder().brackets != Brackets::none;
  return (known->is_suspended() || known->is_neutral()) && may_compute_to_bracketed(context, type);
}

void insert_before_in(const Context<N>& context, const Apply<N>& call, const Argument<N>& argument,
                      Value& type, ArgumentList<N>& arguments);

/// Makes `type` that of a function whose next parameter is for `argument`.
[[gnu::always_inline]] inline void insert_arguments_before(const Context<N>& context, const Apply<N>& call,
                                                           const Argument<N>& argument, Value& type,
                                                           ArgumentList<N>& arguments) {
  if (context->checker->inference == nullptr) return;
  const bool fits = argument.brackets == Brackets::none && type->kind == Kind::pi &&
                    FunctionType(type).binder().brackets == Brackets::none;
  if (!fits) insert_before_in(context, call, argument, type, arguments);
}

/// Applies the term to an unknown for as long as its type takes a bracketed argument.
void insert_arguments_after(const Context<N>& context, const Term<N>& written, Inferred<N>& inferred);

/// The arguments of a constructor or a datatype, with `_` for each bracketed one that is left out. Nothing if
/// there is none, or if they do not fit `declared`.
std::optional<Arguments<N>> with_omitted_arguments(const Context<N>& context, const Arguments<N>& written,
                                                   std::span<const Binder> declared, Span name);

/// Adds a variable to the pattern for each bracketed field that is left out, if its arguments fit `declared`.
void add_omitted_fields(const Context<N>& context, Pattern& pattern, std::span<const Binder> declared);
/// Brings the counts and kinds of a pattern up to date with its arguments.
void recount(Pattern& pattern);
/// The body of `written` under a pattern that has had variables added.
Branch<N> with_wider_pattern(const Branch<N>& written, const Pattern& wider);

/// The term under a lambda for each bracketed parameter of `type` that it does not bind; nothing if there is
/// none. A lambda is split where the rest of its type is not known yet.
Elaborated<N> with_omitted_lambdas(const Context<N>& context, const Term<N>& term, const Value& type);

/// Whether a constructor or a datatype has too few arguments.
bool lacks_arguments(const Context<N>& context, const Term<N>& term);
/// `\x. term x`, for such a term.
Term<N> with_another_argument(const Context<N>& context, const Term<N>& term);

}  // namespace pi
