// Substitution and shifting, derived from the fields of a syntax.
//
// A language may write its substitution by hand instead, for the abstract scopes `M` and `N`:
//
//   static Term<L, N> substitute(const Env<L, M, N>& env, const Term<L, M>& term);
#pragma once

#include <rebound/bind.hpp>
#include <rebound/detail/sharing_substitution.hpp>
#include <rebound/generic.hpp>
#include <rebound/stack.hpp>

namespace rebound {

/// The scoped type `T` after a substitution whose entries are terms of the language `L` in `N`.
template <class T, class L, class N>
using Substituted = Rescoped<T, detail::With<L, ScopeOf<T>, ScopeFor<L, N>>>;

/// Replaces every free variable of a term, a binder or an aggregate of them. It stops at binders.
template <class L, class M, class N, class T>
  requires std::is_same_v<detail::Whole<L, ScopeOf<T>>, detail::With<L, N, M>>
[[gnu::always_inline]] inline Substituted<T, L, N> substitute(const Env<L, M, N>& env, const T& scoped) {
  return detail::rescope<Substituted<T, L, N>>(
      detail::substitute_raw(detail::rescope<detail::RawEnv<L>>(env), detail::erased(scoped)));
}

/// The same thing under binders for `by` more variables of the language `L`. Shared parts stay shared.
template <class L, class T, class P = S<Z>>
Rescoped<T, Under<L, P, ScopeOf<T>>> shift(const T& scoped, Size<P> by = size_of<S<Z>>) {
  return detail::rescope<Rescoped<T, Under<L, P, ScopeOf<T>>>>(
      detail::substitute_sharing(detail::raw_shift<L>(by.count()), detail::erased(scoped)));
}

/// The same term under binders for `by` more variables of its own language.
template <std::same_as<void> = void, class L, class N, class P = S<Z>>
Term<L, Under<L, P, N>> shift(const Term<L, N>& term, Size<P> by = size_of<S<Z>>) {
  return shift<L>(term, by);
}

/// The same for each term of a vector.
template <std::same_as<void> = void, class L, class N, class Allocator, class P = S<Z>>
auto shift(const std::vector<Term<L, N>, Allocator>& terms, Size<P> by = size_of<S<Z>>) {
  return shift<L>(terms, by);
}

/// Substitutes in the pattern of a binder, and leaves its body to `apply(env.up(size), body)`.
template <class L, class M, class N, class Pattern, class Body, class G, class Apply>
  requires std::is_same_v<detail::Whole<L, G>, detail::With<L, N, M>>
auto apply_under(const Env<L, M, N>& env, const Binder<L, Pattern, Body, G>& binder, Apply apply) {
  using Result = Substituted<Binder<L, Pattern, Body, G>, L, N>;
  auto pattern =
      detail::substitute_raw(detail::rescope<detail::RawEnv<L>>(env), detail::erased(binder).pattern());
  return binder.open([&](auto size, const auto& body) {
    return Result::bind(detail::rescope<typename Result::PatternType>(std::move(pattern)), size,
                        apply(env.up(size), body));
  });
}

}  // namespace rebound

/// Every file that uses the language `L` compiles its substitution and its destruction. In a large program,
/// write `REBOUND_TRAVERSALS(extern, L)` after the syntax and `REBOUND_TRAVERSALS(, L)` in one file, both
/// outside any namespace.
#define REBOUND_TRAVERSALS(linkage, L)                                                                    \
  linkage template void rebound::detail::destroy<L>(rebound::detail::Node<L>*);                           \
  linkage template auto rebound::detail::SharingSubstitution<L>::copy<L>(const rebound::detail::Node<L>*) \
      -> rebound::detail::RawTerm<L>;                                                                     \
  linkage template auto rebound::detail::Substitution<L>::derived<L>(                                     \
      const rebound::detail::RawEnv<L>&, const rebound::detail::Node<L>*) -> rebound::detail::RawTerm<L>
