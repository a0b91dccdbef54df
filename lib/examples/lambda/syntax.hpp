// The terms of a .lam file: the untyped lambda calculus with two constants.
#pragma once

#include <rebound/bind.hpp>

namespace lambda {

template <class N> struct Lam;
template <class N> struct App;
template <class N> struct Bool {
  bool value;
};
struct Terms : rebound::Syntax<rebound::Var, Lam, App, Bool> {};
template <class N> using Exp = rebound::Term<Terms, N>;
using Closed = Exp<rebound::Z>;

template <class N> struct Lam {
  rebound::Bind<Terms, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};

}  // namespace lambda
