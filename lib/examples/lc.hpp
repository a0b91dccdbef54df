// The untyped lambda calculus. The idea: describe the syntax, and substitution, alpha-equivalence and free
// variables follow from its fields.
#pragma once

#include <rebound/rebound.hpp>

namespace examples::lc {

using rebound::generic, rebound::Var, rebound::abstract::N;

template <class N> struct Lam;
template <class N> struct App;
struct Lambda : rebound::Syntax<Var, Lam, App> {};
template <class N> using Exp = rebound::Term<Lambda, N>;

template <class N> struct Lam {
  rebound::Bind<Lambda, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};

/// Big-step evaluation by name, to weak head normal form.
inline Exp<N> eval_in(const Exp<N>& e) {
  const auto* app = e.as<App>();
  if (app == nullptr) return e;
  const Exp<N> function = eval_in(app->function);
  if (const auto* lam = function.as<Lam>()) return eval_in(instantiate(lam->binder, app->argument));
  return App<N>{function, app->argument};
}
inline constexpr auto eval = generic<eval_in>;

/// The normal form. Under a binder the scope is `S<N>`, so the call there goes through `generic`.
inline Exp<N> nf_in(const Exp<N>& e) {
  return eval_in(e).match(
      [](const Var<N>& var) -> Exp<N> { return var; },
      [](const Lam<N>& lam) -> Exp<N> { return Lam<N>{generic<nf_in>(lam.binder.body())}; },
      [](const App<N>& app) -> Exp<N> { return App<N>{nf_in(app.function), nf_in(app.argument)}; });
}
inline constexpr auto nf = generic<nf_in>;

/// One step of evaluation by name; nothing for a weak head normal form.
inline std::optional<Exp<N>> step_in(const Exp<N>& e) {
  const auto* app = e.as<App>();
  if (app == nullptr) return std::nullopt;
  if (const auto* lam = app->function.as<Lam>()) return instantiate(lam->binder, app->argument);
  if (const auto function = step_in(app->function)) return App<N>{*function, app->argument};
  return std::nullopt;
}
inline constexpr auto step = generic<step_in>;

}  // namespace examples::lc
