// Hints that spell out what to write in place of a term.
#pragma once

#include <string>

#include "typecheck/rules/context.hpp"

namespace pi::advice {

/// For the constructor or datatype at `span`, which has `given` of its arguments: the term with them all.
std::string saturated(const Checker& checker, Span span, std::size_t given, std::span<const Binder> declared);

/// The same, under a lambda for those that it lacks.
std::string as_function(const Checker& checker, Span span, std::size_t given,
                        std::span<const Binder> declared);

/// A pair with its type, as far as that can be inferred from its parts.
std::string annotated_pair(const Context<N>& context, const Term<N>& pair);

}  // namespace pi::advice
