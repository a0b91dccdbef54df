// The fields of an aggregate, as a tuple of references.
//
// Boost.PFR does this too, but for a struct without a default constructor it tries a count of fields for each
// bit of its size, and that was most of the time that a language took to compile.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <tuple>
#include <type_traits>
#include <utility>

namespace rebound::detail {

inline constexpr std::size_t most_fields = 10;

struct AnyField {
  template <class T> operator T() const {
    std::abort();  // never called, but Clang wants a body where `T` is local
  }
};
template <std::size_t> using AnyFieldAt = AnyField;

/// The longest initialiser that `T` takes.
template <class T, std::size_t... i> constexpr std::size_t field_count(std::index_sequence<i...>) {
  if constexpr (sizeof...(i) == 0 || requires { T{AnyFieldAt<i>()...}; }) {
    return sizeof...(i);
  } else {
    return field_count<T>(std::make_index_sequence<sizeof...(i) - 1>());
  }
}

template <class T> inline constexpr bool has_fields = std::is_aggregate_v<T>;
template <class A, class B> inline constexpr bool has_fields<std::pair<A, B>> = true;
template <class... Ts> inline constexpr bool has_fields<std::tuple<Ts...>> = true;

template <class A, class B> auto fields_of(const std::pair<A, B>& pair) {
  return std::tie(pair.first, pair.second);
}

template <class... Ts> auto fields_of(const std::tuple<Ts...>& tuple) {
  return std::apply([](const auto&... parts) { return std::tie(parts...); }, tuple);
}

template <class T> auto fields_of(const T& aggregate) {
  static_assert(
      std::is_aggregate_v<T>,
      "a scoped field is a term or a binder in the constructor's own scope, or a range, an optional, "
      "a pair, a tuple or an aggregate of those");
  constexpr std::size_t count = field_count<T>(std::make_index_sequence<most_fields>());
  static_assert(count != 0 || std::is_empty_v<T>, "too many fields: group some in a struct");
  if constexpr (count == 0) {
    return std::tuple<>();
  } else if constexpr (count == 1) {
    const auto& [a] = aggregate;
    return std::tie(a);
  } else if constexpr (count == 2) {
    const auto& [a, b] = aggregate;
    return std::tie(a, b);
  } else if constexpr (count == 3) {
    const auto& [a, b, c] = aggregate;
    return std::tie(a, b, c);
  } else if constexpr (count == 4) {
    const auto& [a, b, c, d] = aggregate;
    return std::tie(a, b, c, d);
  } else if constexpr (count == 5) {
    const auto& [a, b, c, d, e] = aggregate;
    return std::tie(a, b, c, d, e);
  } else if constexpr (count == 6) {
    const auto& [a, b, c, d, e, f] = aggregate;
    return std::tie(a, b, c, d, e, f);
  } else if constexpr (count == 7) {
    const auto& [a, b, c, d, e, f, g] = aggregate;
    return std::tie(a, b, c, d, e, f, g);
  } else if constexpr (count == 8) {
    const auto& [a, b, c, d, e, f, g, h] = aggregate;
    return std::tie(a, b, c, d, e, f, g, h);
  } else if constexpr (count == 9) {
    const auto& [a, b, c, d, e, f, g, h, i] = aggregate;
    return std::tie(a, b, c, d, e, f, g, h, i);
  } else {
    const auto& [a, b, c, d, e, f, g, h, i, j] = aggregate;
    return std::tie(a, b, c, d, e, f, g, h, i, j);
  }
}

}  // namespace rebound::detail
