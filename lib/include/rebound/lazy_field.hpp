// Fields of a constructor that are computed by need.
#pragma once

#include <rebound/substitute.hpp>

namespace rebound {

/// A term at which substitutions and suspensions wait until `body()` asks for it: a binder of no variables.
template <class L, class N> using LazyField = PatternBind<L, Arity<0>, N>;

/// A field that computes `suspension` when it, or any copy of it, is first asked for, and never again.
template <class L, class N> LazyField<L, N> lazy_field(Suspension<L, N>&& suspension) {
  using Own = ScopeFor<L, N>;
  using Inside = detail::With<L, N, S<Own>>;
  return LazyField<L, N>::bind_with({}, Env<L, Own, N>::identity().cons(std::move(suspension)), size_of<Z>,
                                    Var<Inside>{innermost<Own>});
}

}  // namespace rebound
