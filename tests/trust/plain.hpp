// A normaliser by substitution, to hold the engine against. It shares nothing and remembers nothing.
#pragma once

#include <exception>

#include "syntax/term.hpp"

namespace pi::testing {

/// Thrown when a term needs more reductions than it was given.
struct OutOfFuel : std::exception {};

struct Plain {
  Dialect dialect;
  std::size_t fuel = 50'000;
};

/// The normal form, with numerals spelt out, one variable to a lambda, and irrelevant arguments blanked.
/// So that open terms have one, a recursive definition unfolds only if its last argument is a constructor.
Term<N> normal_form_in(Plain& plain, const Term<N>& term);
inline constexpr auto normal_form = rebound::generic<normal_form_in>;

/// Whether the normal forms are alpha-equivalent.
bool convertible(Plain plain, const Term<Z>& a, const Term<Z>& b);

}  // namespace pi::testing
