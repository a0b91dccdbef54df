// Free variables, derived from the fields of a syntax.
#pragma once

#include <algorithm>

#include <rebound/substitute.hpp>

namespace rebound {

namespace detail {

template <class Wanted> struct Search {
  Wanted wanted;

  template <class L> bool operator()(TermView<L, Erased> term, std::uint32_t bound) {
    check_stack();
    return term.match([&]<class Form>(const Form& form) {
      if constexpr (std::is_same_v<Form, Var<Erased>>) {
        return form.index.distance() >= bound && wanted(form.index.distance() - bound);
      } else {
        return fields(form, bound);
      }
    });
  }

  template <class T> bool fields(const T& field, std::uint32_t bound) {
    if constexpr (!is_scoped<T>) {
      return false;
    } else if constexpr (is_term<T>) {
      return (*this)(field, bound);
    } else if constexpr (is_binder<T>) {
      return fields(field.pattern(), bound) ||
             fields(field.forced_body(Trusted{}), bound + bound_count(field.pattern()));
    } else if constexpr (is_optional<T>) {
      return field && fields(*field, bound);
    } else if constexpr (std::ranges::range<T>) {
      return std::any_of(field.begin(), field.end(),
                         [&](const auto& element) { return fields(element, bound); });
    } else {
      return std::apply([&](const auto&... parts) { return (fields(parts, bound) || ...); },
                        fields_of(field));
    }
  }
};

}  // namespace detail

/// Whether `wanted(Index<N>)` holds for some free variable of the term. It asks from left to right.
template <class L, class N, class Wanted> bool any_free(TermView<L, N> term, Wanted wanted) {
  const auto at = [&](std::uint32_t distance) -> bool {
    return wanted(Index<N>(detail::Trusted{}, distance));
  };
  return detail::Search<decltype(at)>{at}(detail::erased(term), 0);
}

template <class L, class N> bool occurs(Index<N> variable, TermView<L, N> term) {
  return any_free(term, [&](Index<N> found) { return found == variable; });
}

}  // namespace rebound
