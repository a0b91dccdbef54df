// Alpha-equivalence, derived from the fields of a syntax.
#pragma once

#include <algorithm>

#include <rebound/detail/walk_memo.hpp>
#include <rebound/substitute.hpp>

namespace rebound {

namespace detail {

/// Plain alpha-equivalence, under which a shared part needs no look.
struct SameIndex {};

/// `same_free(i, j)` compares two free variables of `Sort`, by their distances outside the terms.
template <class Sort, class SameFree> struct Comparison {
  static constexpr bool plain = std::is_same_v<SameFree, SameIndex>;

  SameFree same_free;
  /// A plain comparison skips the pairs that it has met, and any other counts its nodes.
  std::conditional_t<plain, WalkMemo, std::size_t> progress;

  template <class L>
  [[gnu::always_inline]] bool operator()(TermView<L, Erased> a, TermView<L, Erased> b, std::uint32_t bound) {
    if (plain && a.identity() == b.identity()) return true;
    if (a.form() != b.form()) return false;
    if constexpr (!plain) {
      if (progress == 0) return false;
      --progress;
    }
    if constexpr (has_variables<L>) {
      if (const auto* left = a.template as<Var>()) return variables<L>(*left, b.template get<Var>(), bound);
    }
    return nodes(a, b, bound);
  }

  template <class L> bool variables(const Var<Erased>& a, const Var<Erased>& b, std::uint32_t bound) {
    const std::uint32_t i = a.index.distance();
    const std::uint32_t j = b.index.distance();
    if constexpr (!plain) {
      if (is_sort<Sort, L>() && i >= bound && j >= bound) return same_free(i - bound, j - bound);
    }
    return i == j;
  }

  /// For two terms of one form.
  template <class L> bool nodes(TermView<L, Erased> a, TermView<L, Erased> b, std::uint32_t bound) {
    check_stack();
    return a.match([&]<template <class> class Form>(const Form<Erased>& left) {
      if constexpr (std::is_same_v<Form<Erased>, Var<Erased>>) {
        return variables<L>(left, b.template get<Form>(), bound);
      } else {
        return (has_scoped_field<Form<Erased>> && is_repeat(a, b)) ||
               fields(left, b.template get<Form>(), bound);
      }
    });
  }

  /// A pair that has been met is equal, or the comparison would have ended there.
  template <class L> [[gnu::always_inline]] bool is_repeat(TermView<L, Erased> a, TermView<L, Erased> b) {
    if constexpr (plain) {
      return (a.node(Trusted{})->references | b.node(Trusted{})->references) != 1 &&
             progress.is_repeat(a.identity(), reinterpret_cast<std::uintptr_t>(b.identity()));
    } else {
      return false;
    }
  }

  template <class Bound> [[gnu::always_inline]] const auto& body_of(const Bound& binder) {
    if constexpr (plain) {
      return progress.body_of(binder);
    } else {
      return binder.forced_body(Trusted{});
    }
  }

  template <class T> bool fields(const T& a, const T& b, std::uint32_t bound) {
    if constexpr (is_hint<T>) {
      return true;
    } else if constexpr (!is_scoped<T>) {
      return a == b;
    } else if constexpr (is_term<T>) {
      return (*this)(a, b, bound);
    } else if constexpr (is_binder<T>) {
      if (bound_count(a.pattern()) != bound_count(b.pattern())) return false;
      std::uint32_t inside = bound;
      if constexpr (!plain) inside += added<Sort>(a);
      return fields(a.pattern(), b.pattern(), bound) && fields(body_of(a), body_of(b), inside);
    } else if constexpr (is_optional<T>) {
      return a && b ? fields(*a, *b, bound) : !a && !b;
    } else if constexpr (std::ranges::range<T>) {
      static_assert(!requires { typename T::hasher; }, "a scoped field must keep its parts in order");
      return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                        [&](const auto& x, const auto& y) { return fields(x, y, bound); });
    } else {
      const auto left = fields_of(a);
      const auto right = fields_of(b);
      return [&]<std::size_t... i>(std::index_sequence<i...>) {
        return (fields(std::get<i>(left), std::get<i>(right), bound) && ...);
      }(std::make_index_sequence<std::tuple_size_v<decltype(left)>>());
    }
  }
};

}  // namespace detail

/// Whether two terms of any scopes are the same but for their free variables, and `same(Index<M>, Index<N>)`
/// holds for each pair of those. The answer is no once `most_nodes` have been compared.
template <class L, class M, class N, class Same>
bool equal_up_to(TermView<L, M> a, TermView<L, N> b, Same same, std::size_t most_nodes = SIZE_MAX) {
  static_assert(std::is_void_v<detail::SideOf<L>>, "only for a language with one sort of variable");
  const auto same_free = [&](std::uint32_t i, std::uint32_t j) -> bool {
    return same(Index<M>(detail::Trusted{}, i), Index<N>(detail::Trusted{}, j));
  };
  return detail::Comparison<detail::OwnSort<L>, decltype(same_free)>{same_free, most_nodes}(
      detail::erased(a), detail::erased(b), 0);
}

/// Alpha-equivalence of terms, binders or aggregates of them.
template <class T> bool alpha_equivalent(const T& a, const T& b) {
  return detail::Comparison<void, detail::SameIndex>{}.fields(detail::erased(a), detail::erased(b), 0);
}

/// Alpha-equivalence.
template <class L, class N> bool operator==(const Term<L, N>& a, const Term<L, N>& b) {
  return alpha_equivalent(a, b);
}
template <class L, class Pattern, class Body, class N>
bool operator==(const Binder<L, Pattern, Body, N>& a, const Binder<L, Pattern, Body, N>& b) {
  return alpha_equivalent(a, b);
}

}  // namespace rebound
