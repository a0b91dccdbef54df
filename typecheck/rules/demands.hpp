// Where a rule needs two values to be equal.
#pragma once

#include "typecheck/rules/context.hpp"

namespace pi {

struct Demand {
  enum class Kind : std::uint8_t {
    type,      ///< the expected type, and the one that was found
    refl,      ///< the sides of its equation
    equation,  ///< of the constructor or datatype `owner`
  };

  Kind kind;
  Span span;
  const Shape* owner = nullptr;
};

[[noreturn]] void reject_difference(const Context<N>& context, const Demand& demand, const Value& a,
                                    const Value& b, const Conversion::Difference& difference);

/// With inference: may solve unknowns, and may leave the demand to wait for others.
void unify_or_wait(const Context<N>& context, const Demand& demand, const Value& a, const Value& b);

[[gnu::always_inline]] inline void require_equal(const Context<N>& context, const Demand& demand,
                                                 const Value& a, const Value& b) {
  Checker& checker = *context->checker;
  checker.evaluator.met_earlier_error();  // only what these two meet can excuse an error about them
  if (a == b) return;
  if (checker.inference != nullptr) return unify_or_wait(context, demand, a, b);
  if (const auto difference = checker.conversion.difference(a, b))
    reject_difference(context, demand, a, b, *difference);
}

}  // namespace pi
