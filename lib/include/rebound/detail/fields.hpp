// The kinds of field that the derived traversals know.
#pragma once

#include <boost/pfr/core.hpp>
#include <ranges>

#include <rebound/bind.hpp>

namespace rebound::detail {

/// Traversals run at the scope `Erased`, so a field without it has no free variables.
template <class T> inline constexpr bool is_scoped = mentions<T, Erased>;
template <std::ranges::range T>
  requires(!mentions<T, Erased>)
inline constexpr bool is_scoped<T> = mentions<std::ranges::range_value_t<T>, Erased>;

template <class T> inline constexpr bool is_term = false;
template <class L> inline constexpr bool is_term<Term<L, Erased>> = true;

template <class T> inline constexpr bool is_binder = false;
template <class L, class P, class B> inline constexpr bool is_binder<Binder<L, P, B, Erased>> = true;

template <class T> inline constexpr bool is_optional = false;
template <class T> inline constexpr bool is_optional<std::optional<T>> = true;

template <class T> auto fields_of(const T& aggregate) {
  static_assert(
      std::is_aggregate_v<T>,
      "a scoped field is a term or a binder in the constructor's own scope, or a range, an optional "
      "or an aggregate of those");
  if constexpr (std::is_empty_v<T>) {
    return std::tuple<>();
  } else {
    return boost::pfr::structure_tie(aggregate);
  }
}

template <class T> const auto& erased(const T& scoped) { return rescope<Rescoped<T, Erased>>(scoped); }

}  // namespace rebound::detail
