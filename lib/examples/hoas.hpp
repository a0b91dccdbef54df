// Terms written with C++ lambdas: `build(lam([](auto f) { return lam([=](auto x) { return f(f(x)); }); }))`.
// The idea: a variable's type remembers the scope that bound it, so the compiler works out every index.
#pragma once

#include "lc.hpp"

namespace examples::hoas {

using lc::Exp, rebound::Index, rebound::S;

template <class Function, class Argument> struct Application;

/// A recipe for a term. `Recipe::in<N>()` makes it, in any scope that has its variables.
template <class Recipe> struct Applicable {
  template <class Argument> Application<Recipe, Argument> operator()(Argument argument) const {
    return {{}, static_cast<const Recipe&>(*this), argument};
  }
};

template <class Function, class Argument> struct Application : Applicable<Application<Function, Argument>> {
  Function function;
  Argument argument;

  template <class N> Exp<N> in() const {
    return lc::App<N>{function.template in<N>(), argument.template in<N>()};
  }
};

/// The variable of a binder that stands in the scope `Home`.
template <class Home> struct Variable : Applicable<Variable<Home>> {
  template <class N> static constexpr Index<N> index() {
    if constexpr (std::is_same_v<N, S<Home>>) {
      return rebound::innermost<Home>;
    } else {
      return index<rebound::Outer<N>>().shifted();
    }
  }

  template <class N> Exp<N> in() const { return rebound::Var<N>{index<N>()}; }
};

template <class Body> struct Abstraction : Applicable<Abstraction<Body>> {
  Body body;

  template <class N> Exp<N> in() const { return lc::Lam<N>{body(Variable<N>{}).template in<S<N>>()}; }
};

/// The abstraction whose body is `body(x)`.
template <class Body> Abstraction<Body> lam(Body body) { return {{}, body}; }

/// The closed term of a recipe.
template <class Recipe> Exp<rebound::Z> build(const Recipe& recipe) {
  return recipe.template in<rebound::Z>();
}

}  // namespace examples::hoas
