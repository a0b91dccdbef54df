// Substitution, derived from the fields of a syntax.
#pragma once

#include <rebound/detail/fields.hpp>
#include <rebound/stack.hpp>

namespace rebound {

namespace detail {

template <class L> struct Substitution {
  const Env<L, Erased, Erased>& env;

  template <class Other> Term<Other, Erased> operator()(const Term<Other, Erased>& term) const {
    check_stack();
    return term.match([&]<class Form>(const Form& form) -> Term<Other, Erased> {
      if constexpr (std::is_same_v<Form, Var<Erased>>) {
        return env[form.index];
      } else {
        return {(*this)(form), term.note()};
      }
    });
  }

  template <class P, class B>
  Binder<L, P, B, Erased> operator()(const Binder<L, P, B, Erased>& binder) const {
    return {Trusted{}, (*this)(binder.pattern()), binder.delayed(Trusted{}).then(env),
            binder.raw_body(Trusted{})};
  }

  template <class T> T operator()(const T& field) const {
    if constexpr (!is_scoped<T>) {
      return field;
    } else if constexpr (is_optional<T>) {
      return field ? T((*this)(*field)) : T();
    } else if constexpr (std::ranges::range<T>) {
      T result;
      for (const auto& element : field) result.push_back((*this)(element));
      return result;
    } else {
      return std::apply([&](const auto&... parts) { return T{(*this)(parts)...}; }, fields_of(field));
    }
  }
};

}  // namespace detail

/// Replaces every free variable of a term, a binder or an aggregate of them.
template <class L, class M, class N, class T>
  requires std::is_same_v<ScopeOf<T>, M>
Rescoped<T, N> substitute(const Env<L, M, N>& env, const T& scoped) {
  const detail::Substitution<L> apply{detail::rescope<Env<L, detail::Erased, detail::Erased>>(env)};
  return detail::rescope<Rescoped<T, N>>(apply(detail::erased(scoped)));
}

}  // namespace rebound
