// The lambda calculus with let. The idea: the body of a binder need not be a term. A recursive let binds one
// variable in a pair of terms, and a nested let is a little syntax of its own.
#pragma once

#include <rebound/rebound.hpp>

namespace examples::lc_let {

using rebound::Binder, rebound::generic, rebound::S, rebound::Var, rebound::abstract::N;
using One = rebound::Arity<1>;

template <class N> struct Lam;
template <class N> struct App;
template <class N> struct LetRec;
template <class N> struct Let;
struct Terms : rebound::Syntax<Var, Lam, App, LetRec, Let> {};
template <class N> using Exp = rebound::Term<Terms, N>;

template <class N> struct Define;
template <class N> struct In;
struct Definitions : rebound::Syntax<Define, In> {};
template <class N> using Block = rebound::Term<Definitions, N>;

template <class N> struct Lam {
  rebound::Bind<Terms, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};

/// `letrec x = definition in body`, where both see x.
template <class N> struct Recursive {
  Exp<N> definition, body;
};
template <class N> struct LetRec {
  Binder<Terms, One, rebound::Family<Recursive>, N> binder;
};

/// `let x = a; y = b; ... in body`, where each definition sees those before it.
template <class N> struct Let {
  Block<N> block;
};
template <class N> struct Define {
  Exp<N> definition;
  Binder<Terms, One, Definitions, N> rest;
};
template <class N> struct In {
  Exp<N> body;
};

/// The body, with `letrec x = definition in definition` for x.
inline Exp<N> unfold(const LetRec<N>& let) {
  const Exp<S<N>>& definition = let.binder.body().definition;
  const Exp<N> itself = LetRec<N>{Recursive<S<N>>{definition, definition}};
  return instantiate(let.binder, itself).body;
}

/// The body, with all the definitions put in.
inline Exp<N> unfold(const Block<N>& block) {
  return block.match(
      [](const Define<N>& define) { return unfold(instantiate(define.rest, define.definition)); },
      [](const In<N>& in) { return in.body; });
}

/// Evaluation by name, to weak head normal form.
inline Exp<N> eval_in(const Exp<N>& e) {
  return e.match(
      [](const App<N>& app) -> Exp<N> {
        const Exp<N> function = eval_in(app.function);
        if (const auto* lam = function.as<Lam>()) return eval_in(instantiate(lam->binder, app.argument));
        return App<N>{function, app.argument};
      },
      [](const LetRec<N>& let) { return eval_in(unfold(let)); },
      [](const Let<N>& let) { return eval_in(unfold(let.block)); }, [&](const auto&) { return e; });
}
inline constexpr auto eval = generic<eval_in>;

/// The normal form.
inline Exp<N> nf_in(const Exp<N>& e) {
  Exp<N> head = eval_in(e);
  if (const auto* lam = head.as<Lam>()) return Lam<N>{generic<nf_in>(lam->binder.body())};
  if (const auto* app = head.as<App>()) return App<N>{nf_in(app->function), nf_in(app->argument)};
  return head;
}
inline constexpr auto nf = generic<nf_in>;

}  // namespace examples::lc_let
