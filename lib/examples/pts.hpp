// Dependent functions and pairs, with `Star : Star`. The idea: types mention variables, and a `Context`
// shifts them for you. A binder may bind several variables, which an `Env` then instantiates.
#pragma once

#include <rebound/rebound.hpp>

#include "type_error.hpp"

namespace examples::pts {

using rebound::generic, rebound::S, rebound::Var, rebound::Z, rebound::abstract::N;

template <class N> struct Star {};
template <class N> struct Pi;
template <class N> struct Lam;
template <class N> struct App;
template <class N> struct Sigma;
template <class N> struct Pair;
template <class N> struct Split;
template <class N> struct Ann;
struct Terms : rebound::Syntax<Var, Star, Pi, Lam, App, Sigma, Pair, Split, Ann> {};
template <class N> using Exp = rebound::Term<Terms, N>;
template <class N> using Bind = rebound::Bind<Terms, N>;
template <class N> using Context = rebound::Context<Terms, N>;

template <class N> struct Pi {
  Exp<N> domain;
  Bind<N> codomain;
};
template <class N> struct Lam {
  Bind<N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};
template <class N> struct Sigma {
  Exp<N> first;
  Bind<N> second;
};
template <class N> struct Pair {
  Exp<N> first, second;
};
/// `let (x, y) = pair in body`
template <class N> struct Split {
  Exp<N> pair;
  rebound::PatternBind<Terms, rebound::Arity<2>, N> binder;
};
template <class N> struct Ann {
  Exp<N> term, type;
};

/// One step of evaluation by name; nothing for a weak head normal form.
inline std::optional<Exp<N>> step_in(const Exp<N>& e) {
  if (const auto* app = e.as<App>()) {
    if (const auto* lam = app->function.as<Lam>()) return instantiate(lam->binder, app->argument);
    if (const auto function = step_in(app->function)) return App<N>{*function, app->argument};
  }
  if (const auto* split = e.as<Split>()) {
    if (const auto* pair = split->pair.as<Pair>())
      return instantiate(split->binder, env_of(pair->first, pair->second));
    if (const auto pair = step_in(split->pair)) return Split<N>{*pair, split->binder};
  }
  if (const auto* ann = e.as<Ann>()) return ann->term;
  return std::nullopt;
}
inline constexpr auto step = generic<step_in>;

/// Big-step evaluation by name, to weak head normal form.
inline Exp<N> eval_in(const Exp<N>& e) {
  return e.match(
      [](const App<N>& app) -> Exp<N> {
        const Exp<N> function = eval_in(app.function);
        if (const auto* lam = function.as<Lam>()) return eval_in(instantiate(lam->binder, app.argument));
        return App<N>{function, app.argument};
      },
      [](const Split<N>& split) -> Exp<N> {
        const Exp<N> value = eval_in(split.pair);
        const auto* pair = value.as<Pair>();
        if (pair == nullptr) return Split<N>{value, split.binder};
        return eval_in(instantiate(split.binder, env_of(pair->first, pair->second)));
      },
      [](const Ann<N>& ann) { return eval_in(ann.term); }, [&](const auto&) { return e; });
}
inline constexpr auto eval = generic<eval_in>;

/// The normal form: `map_children` applies it to each term in the fields, under binders too.
inline Exp<N> nf_in(const Exp<N>& e) { return map_children(eval_in(e), generic<nf_in>); }
inline constexpr auto nf = generic<nf_in>;

inline Exp<N> infer_in(const Context<N>& context, const Exp<N>& e);
inline void check_in(const Context<N>& context, const Exp<N>& e, const Exp<N>& type);
/// The type of a term. It throws `TypeError` if there is none, or if it takes an annotation to find it.
inline constexpr auto infer = generic<infer_in>;
/// Throws `TypeError` unless the term has that type, which must be well formed.
inline constexpr auto check = generic<check_in>;

inline Exp<N> infer_in(const Context<N>& context, const Exp<N>& e) {
  const auto quantifier = [&](const Exp<N>& domain, const Bind<N>& range) -> Exp<N> {
    check(context, domain, Exp<N>(Star<N>{}));
    check(context.extend(domain), range.body(), Exp<S<N>>(Star<S<N>>{}));
    return Star<N>{};
  };
  return e.match([&](const Var<N>& var) { return context[var.index]; }, [&](const Star<N>&) { return e; },
                 [&](const Pi<N>& pi) { return quantifier(pi.domain, pi.codomain); },
                 [&](const Sigma<N>& sigma) { return quantifier(sigma.first, sigma.second); },
                 [&](const App<N>& app) {
                   const auto pi = expect<Pi>(eval(infer(context, app.function)), "not a function");
                   check(context, app.argument, pi.domain);
                   return instantiate(pi.codomain, app.argument);
                 },
                 [&](const Ann<N>& ann) {
                   check_in(context, ann.type, Star<N>{});
                   check(context, ann.term, ann.type);
                   return ann.type;
                 },
                 [](const auto&) -> Exp<N> { throw TypeError("this needs an annotation"); });
}

inline void check_in(const Context<N>& context, const Exp<N>& e, const Exp<N>& type) {
  e.match(
      [&](const Lam<N>& lam) {
        const auto pi = expect<Pi>(eval(type), "a function where none is expected");
        check(context.extend(pi.domain), lam.binder.body(), pi.codomain.body());
      },
      [&](const Pair<N>& pair) {
        const auto sigma = expect<Sigma>(eval(type), "a pair where none is expected");
        check(context, pair.first, sigma.first);
        check(context, pair.second, instantiate(sigma.second, pair.first));
      },
      [&](const Split<N>& split) {
        const auto sigma = expect<Sigma>(eval(infer(context, split.pair)), "not a pair");
        check(context.extend(sigma.first).extend(sigma.second.body()), split.binder.body(),
              shift(shift(type)));
      },
      [&](const auto&) {
        if (nf(infer(context, e)) != nf(type)) throw TypeError("the term has another type");
      });
}

}  // namespace examples::pts
