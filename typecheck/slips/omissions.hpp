// Bracketed arguments that have been left out, as if they could be inferred.
//
// Each later argument then meets the wrong parameter, and has an error that says nothing of the cause.
#pragma once

#include "typecheck/rules/context.hpp"
#include "typecheck/savepoint.hpp"

namespace pi {

/// If an omission explains what has been reported since `start`, these report it instead and throw
/// `Rejected`. `type` is that of the function.
void reject_omissions(const Context<N>& context, const Savepoint& start, const Apply<N>& call,
                      const Value& type);
void reject_omissions(const Context<N>& context, const Savepoint& start, const Lambda<N>& lambda,
                      const Value& type);

/// Rejects a constructor or datatype with too few arguments, if only bracketed ones are missing.
void reject_omissions(const Context<N>& context, Span span, const Shape& written,
                      std::span<const Binder> declared, const Location& declaration);

/// Runs the `rule` for a call or a lambda, and looks for an omission only if that finds a fault.
template <class Form, class Rule>
[[gnu::always_inline]] inline auto minding_omissions(const Context<N>& context, const Form& term,
                                                     const Value& type, Rule rule) {
  const Savepoint start(*context->checker);
  auto result = [&]() __attribute__((always_inline)) {
    try {
      return rule();
    } catch (const Rejected&) {
      reject_omissions(context, start, term, type);
      throw;
    }
  }();
  if (start.has_fault()) [[unlikely]]
    reject_omissions(context, start, term, type);
  return result;
}

}  // namespace pi
