// The kinds of field that the derived traversals know.
#pragma once

#include <ranges>

#include <rebound/term.hpp>

namespace rebound {
template <class L, class Pattern, class Body, class N> class Binder;
}

namespace rebound::detail {

/// Traversals run at the scope `Erased`, so a field without it has no free variables.
template <class T> inline constexpr bool is_scoped = holds<T, Erased>;
template <std::ranges::range T>
  requires(!holds<T, Erased>)
inline constexpr bool is_scoped<T> = holds<std::ranges::range_value_t<T>, Erased>;

template <class T> inline constexpr bool is_hint = false;
template <class T> inline constexpr bool is_hint<Hint<T>> = true;

template <class T> inline constexpr bool is_term = false;
template <class L> inline constexpr bool is_term<Term<L, Erased>> = true;

template <class T> inline constexpr bool is_binder = false;
template <class L, class P, class B> inline constexpr bool is_binder<Binder<L, P, B, Erased>> = true;

template <class T> inline constexpr bool is_optional = false;
template <class T> inline constexpr bool is_optional<std::optional<T>> = true;

template <class T> inline constexpr bool is_vector = false;
template <class T, class Allocator> inline constexpr bool is_vector<std::vector<T, Allocator>> = true;

/// A range, an optional or an aggregate with `change(part)` for each of its parts, if it is scoped.
template <class T, class Change>
[[gnu::always_inline]] inline T map_parts(const T& field, const Change& change) {
  if constexpr (!is_scoped<T>) {
    return field;
  } else if constexpr (is_optional<T>) {
    return field ? T(change(*field)) : T();
  } else if constexpr (requires { typename T::mapped_type; }) {
    static_assert(!is_scoped<typename T::key_type>, "the keys of a map cannot be scoped");
    T result = field;
    for (auto& entry : result) entry.second = change(entry.second);
    return result;
  } else if constexpr (std::ranges::range<T>) {
    T result = field;
    for (auto& element : result) element = change(element);
    return result;
  } else {
    return std::apply([&](const auto&... parts) { return T{change(parts)...}; }, fields_of(field));
  }
}

template <class Fields> inline constexpr bool any_scoped = false;
template <class... Fields>
inline constexpr bool any_scoped<std::tuple<Fields...>> =
    (0 + ... + int{is_scoped<std::remove_cvref_t<Fields>>}) != 0;

template <class Form>
inline constexpr bool has_scoped_field = any_scoped<decltype(fields_of(std::declval<Form>()))>;

/// Whether the variables of `K` are those that a traversal for `Sort` is about; void stands for the only
/// sort.
template <class Sort, class K> constexpr bool is_sort() {
  if constexpr (!has_variables<K>) {
    return false;
  } else if constexpr (std::is_void_v<Sort> || std::is_same_v<Sort, K>) {
    static_assert(!std::is_void_v<Sort> || std::is_void_v<SideOf<K>>, "say which sort of variable you mean");
    return true;
  } else {
    static_assert(std::is_same_v<SideOf<Sort>, K> || std::is_same_v<SideOf<K>, Sort>,
                  "two languages with variables meet: one must declare the other as its Side");
    return false;
  }
}

/// The sort that a traversal is about unless it is told: that of the term, or the only one.
template <class L> using OwnSort = std::conditional_t<has_variables<L>, L, void>;

/// How many variables of `Sort` a binder adds.
template <class Sort, class K, class P, class B> std::uint32_t added(const Binder<K, P, B, Erased>& binder) {
  return is_sort<Sort, K>() ? binder.count(Trusted{}) : 0;
}

template <class T> const auto& erased(const T& scoped) { return rescope<Rescoped<T, Erased>>(scoped); }

}  // namespace rebound::detail
