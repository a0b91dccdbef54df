// Terms written with C++ lambdas: `build(lam([](auto f) { return lam([=](auto x) { return f(f(x)); }); }))`.
// The idea: a variable's type remembers the scope that bound it, so the compiler works out every index.
#pragma once

#include "lc.hpp"

namespace examples::hoas {

using lc::Exp, rebound::Index, rebound::S;

template <class N> using In = std::type_identity<N>;

/// A recipe for a term: `make(In<N>())` is the term, in any scope `N` that has its variables.
template <class Make> struct Recipe {
  explicit Recipe(Make make) : make(make) {}
  Make make;

  /// Application.
  template <class Argument> auto operator()(Argument argument) const {
    return hoas::Recipe([function = make, argument]<class N>(In<N> here) -> Exp<N> {
      return lc::App<N>{function(here), argument.make(here)};
    });
  }
};

/// In the scope `N`, the variable of a binder that stands in the scope `Home`.
template <class Home, class N> constexpr Index<N> index() {
  if constexpr (std::is_same_v<N, S<Home>>) {
    return rebound::innermost<Home>;
  } else {
    return index<Home, rebound::Outer<N>>().shifted();
  }
}

template <class Home> auto variable() {
  return Recipe([]<class N>(In<N>) -> Exp<N> { return rebound::Var<N>{index<Home, N>()}; });
}

/// The abstraction whose body is `body(x)`.
template <class Body> auto lam(Body body) {
  return Recipe(
      [body]<class N>(In<N>) -> Exp<N> { return lc::Lam<N>{body(variable<N>()).make(In<S<N>>())}; });
}

/// The closed term of a recipe.
template <class Make> Exp<rebound::Z> build(const Recipe<Make>& recipe) {
  return recipe.make(In<rebound::Z>());
}

}  // namespace examples::hoas
