// System F. The idea: types and terms have separate scopes. The terms declare the types as their `Side`; a
// binder then extends the scope of its own language, and substitution of either sort is derived.
#pragma once

#include <rebound/rebound.hpp>

#include "type_error.hpp"

namespace examples::system_f {

using rebound::generic, rebound::Var, rebound::Z, rebound::abstract::N;
using T = rebound::abstract::M;

template <class T> struct Arrow;
template <class T> struct Forall;
struct Types : rebound::Syntax<Var, Arrow, Forall> {};
template <class T> using Type = rebound::Term<Types, T>;

template <class T> struct Arrow {
  Type<T> domain, codomain;
};
template <class T> struct Forall {
  rebound::Bind<Types, T> binder;
};

template <class G> struct Lam;
template <class G> struct App;
template <class G> struct TypeLam;
template <class G> struct TypeApp;
struct Terms : rebound::Syntax<Var, Lam, App, TypeLam, TypeApp> {
  using Side = Types;
};

/// The type variables `T` and the term variables `N`.
template <class T, class N> using Both = rebound::Beside<Types, T, N>;
template <class T, class N> using Exp = rebound::Term<Terms, Both<T, N>>;

template <class G> struct Lam {
  rebound::At<Types, G> domain;
  rebound::Bind<Terms, G> binder;
};
template <class G> struct App {
  rebound::At<Terms, G> function, argument;
};
template <class G> struct TypeLam {
  rebound::Binder<Types, rebound::Arity<1>, Terms, G> binder;
};
template <class G> struct TypeApp {
  rebound::At<Terms, G> function;
  rebound::At<Types, G> argument;
};

using G = Both<T, N>;

/// The type of each term variable: an environment from one scope into the other.
template <class T, class N> using Context = rebound::Env<Types, N, T>;

/// The type of a term. It throws `TypeError` if there is none.
inline Type<T> infer_in(const Context<T, N>& context, const Exp<T, N>& e) {
  constexpr auto infer = generic<infer_in>;
  return e.match([&](const Var<G>& var) { return context[var.index]; },
                 [&](const Lam<G>& lam) -> Type<T> {
                   return Arrow<T>{lam.domain, infer(context.cons(lam.domain), lam.binder.body())};
                 },
                 [&](const App<G>& app) {
                   const auto arrow = expect<Arrow>(infer(context, app.function), "not a function");
                   if (infer(context, app.argument) != arrow.domain)
                     throw TypeError("the argument has another type");
                   return arrow.codomain;
                 },
                 [&](const TypeLam<G>& lam) -> Type<T> {
                   return Forall<T>{infer(context.shifted(), lam.binder.body())};
                 },
                 [&](const TypeApp<G>& app) {
                   return instantiate(expect<Forall>(infer(context, app.function), "not polymorphic").binder,
                                      app.argument);
                 });
}

inline Type<Z> type_of(const Exp<Z, Z>& e) { return generic<infer_in>(Context<Z, Z>::empty(), e); }

/// The normal form of a well-typed term. One `instantiate` serves both kinds of application.
inline Exp<T, N> nf_in(const Exp<T, N>& e) {
  constexpr auto nf = generic<nf_in>;
  return e.match([&](const Var<G>&) { return e; },
                 [&](const Lam<G>& lam) -> Exp<T, N> { return Lam<G>{lam.domain, nf(lam.binder.body())}; },
                 [&](const TypeLam<G>& lam) -> Exp<T, N> { return TypeLam<G>{nf(lam.binder.body())}; },
                 [&](const App<G>& app) -> Exp<T, N> {
                   const Exp<T, N> function = nf(app.function);
                   if (const auto* lam = function.as<Lam>())
                     return nf(instantiate(lam->binder, app.argument));
                   return App<G>{function, nf(app.argument)};
                 },
                 [&](const TypeApp<G>& app) -> Exp<T, N> {
                   const Exp<T, N> function = nf(app.function);
                   if (const auto* lam = function.as<TypeLam>())
                     return nf(instantiate(lam->binder, app.argument));
                   return TypeApp<G>{function, app.argument};
                 });
}
inline constexpr auto nf = generic<nf_in>;

}  // namespace examples::system_f
