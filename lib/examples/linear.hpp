// A linear lambda calculus, in which each variable is used exactly once. The idea: a scoped state threads
// what is left of the variables through the checker, and `local` takes it under a binder and out again.
#pragma once

#include <rebound/rebound.hpp>
#include <string>

#include "type_error.hpp"

namespace examples::linear {

using rebound::generic, rebound::S, rebound::Var, rebound::Z, rebound::abstract::N;

template <class N> struct One {};
template <class N> struct Lolli;
template <class N> struct Tensor;
struct Types : rebound::Syntax<One, Lolli, Tensor> {};
using Type = rebound::Term<Types, Z>;

template <class N> struct Lolli {
  rebound::Term<Types, N> domain, codomain;
};
template <class N> struct Tensor {
  rebound::Term<Types, N> first, second;
};

template <class N> struct Unit {};
template <class N> struct Then;
template <class N> struct Lam;
template <class N> struct App;
template <class N> struct Pair;
template <class N> struct Split;
struct Terms : rebound::Syntax<Var, Unit, Then, Lam, App, Pair, Split> {};
template <class N> using Exp = rebound::Term<Terms, N>;

/// `let () = unit in rest`
template <class N> struct Then {
  Exp<N> unit, rest;
};
template <class N> struct Lam {
  Type domain;
  rebound::Bind<Terms, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};
template <class N> struct Pair {
  Exp<N> first, second;
};
/// `let (x, y) = pair in body`
template <class N> struct Split {
  Exp<N> pair;
  rebound::PatternBind<Terms, rebound::Arity<2>, N> binder;
};

/// The type of each variable that is still to be used.
template <class N> using Unused = rebound::Vec<std::optional<Type>, N>;
template <class N> struct Resources {
  Unused<N> unused;
};
template <class N> using State = rebound::State<rebound::Family<Resources>, N>;

/// Runs `body` with one more variable, which it must use up.
template <class N, class Body> Type with_variable(State<N>& state, const Type& type, Body body) {
  return state.local([&](Resources<N> outer) { return Resources<S<N>>{std::move(outer.unused).push(type)}; },
                     body,
                     [](Resources<S<N>> inner) {
                       if (inner.unused[rebound::innermost<N>]) throw TypeError("a variable is never used");
                       return Resources<N>{std::move(inner.unused).pop()};
                     });
}

/// The type of a term, which uses up its free variables. It throws `TypeError` if there is none.
inline Type infer_in(State<N>& state, const Exp<N>& e) {
  constexpr auto infer = generic<infer_in>;
  return e.match(
      [&](const Var<N>& var) -> Type {
        const std::optional<Type> type = std::exchange(state->unused[var.index], std::nullopt);
        if (!type) throw TypeError("a variable is used twice");
        return *type;
      },
      [&](const Unit<N>&) -> Type { return One<Z>{}; },
      [&](const Then<N>& then) {
        expect<One>(infer(state, then.unit), "not a unit");
        return infer(state, then.rest);
      },
      [&](const Lam<N>& lam) -> Type {
        const auto body = [&](auto& inner) { return infer(inner, lam.binder.body()); };
        return Lolli<Z>{lam.domain, with_variable(state, lam.domain, body)};
      },
      [&](const App<N>& app) {
        const auto lolli = expect<Lolli>(infer(state, app.function), "not a function");
        if (infer(state, app.argument) != lolli.domain) throw TypeError("the argument has another type");
        return lolli.codomain;
      },
      [&](const Pair<N>& pair) -> Type {
        return Tensor<Z>{infer(state, pair.first), infer(state, pair.second)};
      },
      [&](const Split<N>& split) {
        const auto tensor = expect<Tensor>(infer(state, split.pair), "not a pair");
        return with_variable(state, tensor.first, [&](auto& with_first) {
          return with_variable(with_first, tensor.second,
                               [&](auto& with_both) { return infer(with_both, split.binder.body()); });
        });
      });
}

inline Type type_of(const Exp<Z>& e) {
  State<Z> state({});
  return generic<infer_in>(state, e);
}

}  // namespace examples::linear
