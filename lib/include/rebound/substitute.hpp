// Substitution and shifting, derived from the fields of a syntax.
//
// A language may write its substitution by hand instead, for the abstract scopes `M` and `N`:
//
//   static Term<L, N> substitute(const Env<L, M, N>& env, const Term<L, M>& term);
#pragma once

#include <rebound/bind.hpp>
#include <rebound/detail/fields.hpp>
#include <rebound/generic.hpp>
#include <rebound/stack.hpp>

namespace rebound {

namespace detail {

template <class L> RawEnv<L> raw_shift(std::uint32_t count) {
  return rescope<RawEnv<L>>(RawEnv<L>::identity().shifted(Size<Erased>(Trusted{}, count)));
}

/// A variable that is only renamed is still the same occurrence.
template <class L>
[[gnu::always_inline]] inline RawTerm<L> noted(RawTerm<L> entry, const typename L::Note& note) {
  if constexpr (std::equality_comparable<typename L::Note>) {
    const typename L::Note none{};
    if (const auto* variable = entry.template as<Var>();
        variable != nullptr && entry.note() == none && note != none)
      return {*variable, note};
  }
  return entry;
}

template <class L> struct Substitution {
  const RawEnv<L>& env;

  /// The one function of the recursion; all else is inlined into it.
  template <class K> [[gnu::noinline]] static RawTerm<K> derived(const RawEnv<L>& env, const Node<K>* node);

  template <class K> [[gnu::always_inline]] RawTerm<K> operator()(const RawTerm<K>& term) const {
    if constexpr (std::is_same_v<K, L> && requires { &L::substitute; }) {
      return generic<&L::substitute>(env, term);
    } else if constexpr (std::is_same_v<K, SideOf<L>>) {
      return term;
    } else {
      return derived(env, term.node(Trusted{}));
    }
  }

  template <class K, class P, class B>
  [[gnu::always_inline]] Binder<K, P, B, Erased> operator()(const Binder<K, P, B, Erased>& binder) const {
    if constexpr (is_sort<L, K>()) {
      return {Trusted{}, (*this)(binder.pattern()), binder.delayed(Trusted{}).then(env),
              binder.raw_body(Trusted{})};
    } else {
      // A binder delays substitutions for its own sort only.
      const RawEnv<L> inner = past<K>(bound_count(binder.pattern()));
      return {Trusted{}, (*this)(binder.pattern()), RawEnv<K>::identity(),
              Substitution{inner}(binder.forced_body(Trusted{}))};
    }
  }

  template <class T> T operator()(const T& field) const { return map_parts(field, *this); }

  /// The environment under `count` binders for the other sort, `K`, whose variables its entries may mention.
  template <class K> RawEnv<L> past(std::uint32_t count) const {
    RawEnv<L> result = env;
    if constexpr (std::is_same_v<K, SideOf<L>>) {
      const Compute<L> shift_once = [](const RawEnv<L>&, const RawTerm<L>& term) {
        return Substitution<K>{raw_shift<K>(1)}(term);
      };
      for (; count != 0; --count) {
        result = {Trusted{}, result.entries(Trusted{}).mapped(shift_once, RawEnv<L>::identity())};
      }
    }
    return result;
  }
};

template <class L>
template <class K>
RawTerm<K> Substitution<L>::derived(const RawEnv<L>& env, const Node<K>* node) {
  return visit_node(node, [&env]<class Form>(const NodeOf<K, Form>* whole) -> RawTerm<K> {
    if constexpr (std::is_same_v<Form, Var<Erased>> && is_sort<L, K>()) {
      return noted<L>(env[whole->fields.index], whole->header.note);
    } else if constexpr (!std::is_same_v<Form, Var<Erased>> && has_scoped_field<Form>) {
      check_stack();
      return {Substitution{env}(whole->fields), whole->header.note};
    } else {
      return RawTerm<K>(TermView<K, Erased>(Trusted{}, &whole->header));
    }
  });
}

template <class L, class T>
[[gnu::always_inline]] inline T substitute_raw(const RawEnv<L>& env, const T& scoped) {
  // A binder's own test for the identity is as cheap as this one.
  if constexpr (RepresentationOf<L>::identity_shortcut && !is_binder<T>) {
    if (env.is_identity()) return scoped;
  }
  return Substitution<L>{env}(scoped);
}

template <class L> RawTerm<L> substitute_term(const RawEnv<L>& env, const RawTerm<L>& term) {
  return substitute_raw(env, term);
}

}  // namespace detail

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

/// The same thing under binders for `by` more variables of the language `L`.
template <class L, class T, class P = S<Z>>
Rescoped<T, Under<L, P, ScopeOf<T>>> shift(const T& scoped, Size<P> by = size_of<S<Z>>) {
  return detail::rescope<Rescoped<T, Under<L, P, ScopeOf<T>>>>(
      detail::substitute_raw(detail::raw_shift<L>(by.count()), detail::erased(scoped)));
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
#define REBOUND_TRAVERSALS(linkage, L)                                          \
  linkage template void rebound::detail::destroy<L>(rebound::detail::Node<L>*); \
  linkage template auto rebound::detail::Substitution<L>::derived<L>(           \
      const rebound::detail::RawEnv<L>&, const rebound::detail::Node<L>*) -> rebound::detail::RawTerm<L>
