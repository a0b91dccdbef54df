// Two sorts of variable, each with a scope and indices of its own: the types and the terms of System F.
//
// The language of terms declares `using Side = Types;`, and lives in a scope `Beside<Types, T, N>`. Binders,
// environments and traversals then pick the half that belongs to their language. With one sort, every
// name below stands for the plain scope.
#pragma once

#include <rebound/scope.hpp>

namespace rebound {

/// The scope `N`, beside the scope `T` for the variables of the language `Side`.
template <class Side, class T, class N> struct Beside {};

namespace detail {

/// What the language `L` sees of the scope `G`: the half for its `own` variables, the `whole` scope of its
/// terms, and `G` `with` another own half.
template <class L, class G> struct Sorted {
  using own = G;
  using whole = G;
  template <class M> using with = M;
};
template <class L, class Side, class T, class N> struct Sorted<L, Beside<Side, T, N>> {
  using own = N;
  using whole = Beside<Side, T, N>;
  template <class M> using with = Beside<Side, T, M>;
};
template <class L, class T, class N> struct Sorted<L, Beside<L, T, N>> {
  using own = T;
  using whole = T;
  template <class M> using with = Beside<L, M, N>;
};

template <class L, class G> using Whole = typename Sorted<L, G>::whole;
template <class L, class G, class M> using With = typename Sorted<L, G>::template with<M>;

template <class L> struct DeclaredSide : std::type_identity<void> {};
template <class L>
  requires requires { typename L::Side; }
struct DeclaredSide<L> : std::type_identity<typename L::Side> {};
template <class L> using SideOf = typename DeclaredSide<L>::type;

template <class Side, class T, class N>
inline constexpr std::size_t nesting<Beside<Side, T, N>> = nesting<T> + nesting<N>;
template <class Side, class T, class N> inline constexpr bool is_scope<Beside<Side, T, N>> = true;

template <class G> inline constexpr bool is_closed = std::is_same_v<G, Z>;
template <class Side> inline constexpr bool is_closed<Beside<Side, Z, Z>> = true;

template <class G> struct ScopeSide : std::type_identity<void> {};
template <class Side, class T, class N> struct ScopeSide<Beside<Side, T, N>> : std::type_identity<Side> {};

}  // namespace detail

/// The variables of the language `L` in the scope `G`.
template <class L, class G> using ScopeFor = typename detail::Sorted<L, G>::own;

/// The scope `G` under binders for `P` more variables of the language `L`.
template <class L, class P, class G> using Under = detail::With<L, G, Plus<P, ScopeFor<L, G>>>;

}  // namespace rebound
