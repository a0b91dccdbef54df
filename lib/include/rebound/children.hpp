// One level of a rewriting traversal, derived from the fields of a syntax.
#pragma once

#include <rebound/substitute.hpp>

namespace rebound {

namespace detail {

/// `Inside` is a scope of which `change` knows nothing: every child is given in it.
template <class L, class Inside, class Change> struct ChildMap {
  Change& change;

  template <class K> RawTerm<K> parts(const RawTerm<K>& term) const {
    check_stack();
    return term.match([&]<class Form>(const Form& form) -> RawTerm<K> {
      if constexpr (std::is_same_v<Form, Var<Erased>>) {
        return term;
      } else {
        return {field(form), term.note()};
      }
    });
  }

  template <class K> RawTerm<K> field(const RawTerm<K>& term) const {
    if constexpr (std::is_same_v<K, L>) {
      return rescope<RawTerm<L>>(Term<L, Inside>(change(rescope<Term<L, Inside>>(term))));
    } else {
      return parts(term);
    }
  }

  template <class K, class P, class B>
  Binder<K, P, B, Erased> field(const Binder<K, P, B, Erased>& binder) const {
    return {Trusted{}, field(binder.pattern()), RawEnv<K>::identity(), field(binder.forced_body(Trusted{}))};
  }

  template <class T> T field(const T& value) const {
    return map_parts(value, [&](const auto& part) { return field(part); });
  }
};

}  // namespace detail

/// The same constructor with `change(child)` for each nearest subterm of the same language. `change` must
/// work at any scope, as a `generic` function does, since some children are under binders.
template <class L, class N, class Change> Term<L, N> map_children(const Term<L, N>& term, Change change) {
  using Own = detail::Brand<Change>;
  using Side = detail::SideOf<L>;
  using Inside = std::conditional_t<std::is_void_v<Side>, Own, Beside<Side, detail::Brand<Own>, Own>>;
  return detail::rescope<Term<L, N>>(detail::ChildMap<L, Inside, Change>{change}.parts(detail::erased(term)));
}

}  // namespace rebound
