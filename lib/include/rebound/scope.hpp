// Scopes as types, and the numbers that they bound.
//
// A scoped type takes its scope as its last template argument, and has one layout for all scopes.
#pragma once

#include <array>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <rebound/detail/checks.hpp>
#include <rebound/detail/holds.hpp>

namespace rebound {

/// The empty scope.
struct Z {};

/// The scope `N` and one more variable.
template <class N> struct S {};

/// Scopes about which nothing is known; see generic.hpp.
namespace abstract {
struct N {};
struct M {};
struct P {};
}  // namespace abstract

namespace detail {

template <class P, class N> struct Sum {};

/// Sums nest to the right, so the monoid laws hold without proofs.
template <class P, class N> struct Add : std::conditional<std::is_same_v<N, Z>, P, Sum<P, N>> {};
template <class N> struct Add<Z, N> : std::type_identity<N> {};
template <class P, class N> struct Add<S<P>, N> : std::type_identity<S<typename Add<P, N>::type>> {};
template <class P, class Q, class N> struct Add<Sum<P, Q>, N> : Add<P, typename Add<Q, N>::type> {};

/// The scope at which the library stores and traverses everything.
struct Erased {};

/// How many variables the type of a scope spells out.
template <class N> inline constexpr std::size_t nesting = 0;
template <class N> inline constexpr std::size_t nesting<S<N>> = nesting<N> + 1;
/// A callback's scope spells out those around it several times over, so its name grows much faster.
template <class P, class N> inline constexpr std::size_t nesting<Sum<P, N>> = nesting<N> + 16;

template <class N> struct Predecessor;
template <class N> struct Predecessor<S<N>> : std::type_identity<N> {};

template <class T> struct LastArgument {};
template <template <class> class F, class N> struct LastArgument<F<N>> {
  using scope = N;
  template <class M> using at = F<M>;
};
template <template <class, class> class F, class A, class N> struct LastArgument<F<A, N>> {
  using scope = N;
  template <class M> using at = F<A, M>;
};
template <template <class, class, class> class F, class A, class B, class N> struct LastArgument<F<A, B, N>> {
  using scope = N;
  template <class M> using at = F<A, B, M>;
};
template <template <class, class, class, class> class F, class A, class B, class C, class N>
struct LastArgument<F<A, B, C, N>> {
  using scope = N;
  template <class M> using at = F<A, B, C, M>;
};

template <class T> struct Parts : LastArgument<T> {};

// A standard container has the scope of what it holds.
template <class T, class Allocator> struct Parts<std::vector<T, Allocator>> {
  using scope = typename Parts<T>::scope;
  template <class M, class Element = typename Parts<T>::template at<M>>
  using at = std::vector<Element, typename std::allocator_traits<Allocator>::template rebind_alloc<Element>>;
};
template <class T> struct Parts<std::optional<T>> {
  using scope = typename Parts<T>::scope;
  template <class M> using at = std::optional<typename Parts<T>::template at<M>>;
};
template <class T, std::size_t size> struct Parts<std::array<T, size>> {
  using scope = typename Parts<T>::scope;
  template <class M> using at = std::array<typename Parts<T>::template at<M>, size>;
};

template <class N>
inline constexpr bool is_scope = std::is_same_v<N, Z> || std::is_same_v<N, Erased> || nesting<N> != 0 ||
                                 mentions<List<abstract::N, abstract::M, abstract::P>, N>;
template <class Owner> inline constexpr bool is_scope<Brand<Owner>> = true;

/// One half of a pair, which may have no scope.
template <class T> struct Half {
  using scope = void;
  template <class M> using at = T;
};
template <class T>
  requires is_scope<typename Parts<T>::scope>
struct Half<T> : Parts<T> {};

template <class A, class B> struct Parts<std::pair<A, B>> {
  using First = typename Half<A>::scope;
  using Second = typename Half<B>::scope;
  static_assert(std::is_void_v<First> || std::is_void_v<Second> || std::is_same_v<First, Second>,
                "the halves of a pair are in different scopes");
  using scope = std::conditional_t<std::is_void_v<First>, Second, First>;
  template <class M> using at = std::pair<typename Half<A>::template at<M>, typename Half<B>::template at<M>>;
};

/// The one cast between scopes.
template <class To, class From> [[gnu::always_inline]] inline decltype(auto) rescope(From&& from) {
  if constexpr (!std::is_pointer_v<To>)
    static_assert(sizeof(To) == sizeof(From), "a scoped type must have one layout for all scopes");
  if constexpr (std::is_const_v<std::remove_reference_t<From>>) {
    return reinterpret_cast<const To&>(from);
  } else if constexpr (std::is_lvalue_reference_v<From>) {
    return reinterpret_cast<To&>(from);
  } else {
    // With a cast to `To&&`, g++ 12 copies when the two types are the same.
    return To(std::move(reinterpret_cast<To&>(from)));
  }
}

/// Opens the constructors that take a scope on trust.
struct Trusted {
  explicit Trusted() = default;
};

/// Calls a callback that was given a scope of its own, and keeps that scope out of its result.
template <class Hidden, class Callback, class... Args>
[[gnu::always_inline]] inline decltype(auto) call_hiding(Callback& callback, Args&&... args) {
  using Result = std::remove_cvref_t<decltype(callback(std::forward<Args>(args)...))>;
  static_assert(!exposes<Result, Hidden>, "a bound variable escapes its scope");
  if constexpr (checked) {
    try {
      return callback(std::forward<Args>(args)...);
    } catch (...) {
      rethrow_without_scope();
    }
  } else {
    return callback(std::forward<Args>(args)...);
  }
}

}  // namespace detail

/// The scope `N` and `P` more variables.
template <class P, class N> using Plus = typename detail::Add<P, N>::type;

/// The scope `N` without its innermost variable.
template <class N> using Outer = typename detail::Predecessor<N>::type;

/// The scope of a scoped type.
template <class T> using ScopeOf = typename detail::Parts<std::remove_cvref_t<T>>::scope;

/// The scoped type `T` in the scope `N`.
template <class T, class N> using Rescoped = typename detail::Parts<std::remove_cvref_t<T>>::template at<N>;

/// The number of variables in `P`.
template <class P> class Size {
 public:
  constexpr Size(detail::Trusted, std::uint32_t count) : count_(count) {}
  constexpr std::uint32_t count() const { return count_; }

  /// The size under one more binder.
  constexpr Size<S<P>> next() const { return {detail::Trusted{}, count_ + 1}; }

  template <class Q> constexpr Size<Plus<P, Q>> operator+(Size<Q> other) const {
    return {detail::Trusted{}, count_ + other.count()};
  }

 private:
  std::uint32_t count_;
};

namespace detail {
template <class P> struct Known;
template <> struct Known<Z> : std::integral_constant<std::uint32_t, 0> {};
template <class P> struct Known<S<P>> : std::integral_constant<std::uint32_t, Known<P>::value + 1> {};

template <std::uint32_t count> struct Unary : std::type_identity<S<typename Unary<count - 1>::type>> {};
template <> struct Unary<0> : std::type_identity<Z> {};
}  // namespace detail

/// The scope of `count` variables.
template <std::uint32_t count> using Nat = typename detail::Unary<count>::type;

/// The size of a scope that is known at compile time.
template <class P> inline constexpr Size<P> size_of{detail::Trusted{}, detail::Known<P>::value};

/// Gives a number that is known only at run time a scope of its own: `callback(Size<P>)`.
template <class Callback> decltype(auto) with_size(std::size_t count, Callback callback) {
  using P = detail::Brand<Callback>;
  return detail::call_hiding<P>(callback, Size<P>(detail::Trusted{}, static_cast<std::uint32_t>(count)));
}

/// A de Bruijn index: one of the variables of `N`, counted from the innermost.
template <class N> class Index {
 public:
  constexpr Index(detail::Trusted, std::uint32_t distance) : distance_(distance) {}

  /// How many binders lie between the use and its own.
  constexpr std::uint32_t distance() const { return distance_; }

  /// The same variable under more binders.
  constexpr Index<S<N>> shifted() const { return shifted(size_of<S<Z>>); }
  template <class P> constexpr Index<Plus<P, N>> shifted(Size<P> by) const {
    return {detail::Trusted{}, distance_ + by.count()};
  }

  friend auto operator<=>(Index, Index) = default;

 private:
  std::uint32_t distance_;
};

/// The variable that was bound last.
template <class N> inline constexpr Index<S<N>> innermost{detail::Trusted{}, 0};

/// For the case of a variable in the empty scope, which has none.
template <class Result = void> [[noreturn]] Result absurd(Index<Z>) {
  detail::fault("a variable is used outside its scope");
}

/// One of the variables that a binder adds to `N`, by its position from the outermost.
template <class N, class P> constexpr Index<Plus<P, N>> bound_variable(Size<P> size, std::uint32_t position) {
  if (position >= size.count()) throw std::out_of_range("the binder has no such variable");
  return {detail::Trusted{}, size.count() - 1 - position};
}

/// The position of a variable from the outermost of its scope.
template <class N> constexpr std::uint32_t position_of(Size<N> size, Index<N> index) {
  return size.count() - 1 - index.distance();
}

/// The same variable outside the innermost binder; nothing if that binder binds it.
template <class N> constexpr std::optional<Index<N>> unshifted(Index<S<N>> index) {
  if (index.distance() == 0) return std::nullopt;
  return Index<N>(detail::Trusted{}, index.distance() - 1);
}

/// The variable of `N` at that distance; nothing if `N` has too few.
template <class N> constexpr std::optional<Index<N>> index_at(Size<N> size, std::uint64_t distance) {
  if (distance >= size.count()) return std::nullopt;
  return Index<N>(detail::Trusted{}, static_cast<std::uint32_t>(distance));
}

/// A variable counted from the outermost, which stays the same under more binders.
class Level {
 public:
  constexpr Level() = default;
  constexpr Level next() const { return Level(height_ + 1); }

  /// The level of the next variable to be bound in a scope of that size.
  template <class N> static constexpr Level after(Size<N> size) { return Level(size.count()); }

  /// This variable as an index; nothing if it is bound further in.
  template <class N> constexpr std::optional<Index<N>> in(Size<N> size) const {
    return height_ < size.count() ? index_at(size, size.count() - 1 - height_) : std::nullopt;
  }

  friend auto operator<=>(Level, Level) = default;
  friend std::size_t hash_value(Level level) { return level.height_; }

 private:
  constexpr explicit Level(std::uint64_t height) : height_(height) {}
  std::uint64_t height_ = 0;
};

}  // namespace rebound
