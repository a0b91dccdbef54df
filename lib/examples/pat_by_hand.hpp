// The language of pat.hpp, with its traversals written out. The idea: deriving is optional. A language that
// declares `substitute` has the library call it, and even by hand a binder takes one line.
#pragma once

#include "pat.hpp"

namespace examples::pat {

using rebound::abstract::M;

struct PatByHand : Calculus<PatByHand> {
  static Exp<N> substitute(const rebound::Env<PatByHand, M, N>& env, const Exp<M>& e);
  static bool equal_in(const Exp<N>& a, const Exp<N>& b);
  static bool occurs_in(rebound::Index<N> variable, const Exp<N>& e);

  static constexpr auto equal = rebound::generic<equal_in>;
  static constexpr auto occurs = rebound::generic<occurs_in>;
};

inline auto PatByHand::substitute(const rebound::Env<PatByHand, M, N>& env, const Exp<M>& e) -> Exp<N> {
  return e.match([&](const Var<M>& var) { return env[var.index]; },
                 [&](const Lam<M>& lam) -> Exp<N> { return Lam<N>{rebound::substitute(env, lam.binder)}; },
                 [&](const App<M>& app) -> Exp<N> {
                   return App<N>{substitute(env, app.function), substitute(env, app.argument)};
                 },
                 [&](const Con<M>& con) -> Exp<N> { return Con<N>{con.name}; },
                 [&](const Case<M>& match) -> Exp<N> {
                   Case<N> result{substitute(env, match.scrutinee), {}};
                   for (const Branch<M>& branch : match.branches)
                     result.branches.push_back(rebound::substitute(env, branch));
                   return result;
                 });
}

inline bool PatByHand::equal_in(const Exp<N>& a, const Exp<N>& b) {
  const auto equal_branches = [](const Branch<N>& left, const Branch<N>& right) {
    return left.pattern() == right.pattern() &&
           open_both(left, right, [](auto, const auto& x, const auto& y) { return equal(x, y); });
  };
  return a.form() == b.form() &&
         a.match([&](const Var<N>& var) { return var.index == b.as<Var>()->index; },
                 [&](const Lam<N>& lam) { return equal(lam.binder.body(), b.as<Lam>()->binder.body()); },
                 [&](const App<N>& app) {
                   return equal(app.function, b.as<App>()->function) &&
                          equal(app.argument, b.as<App>()->argument);
                 },
                 [&](const Con<N>& con) { return con.name == b.as<Con>()->name; },
                 [&](const Case<N>& match) {
                   return equal(match.scrutinee, b.as<Case>()->scrutinee) &&
                          std::ranges::equal(match.branches, b.as<Case>()->branches, equal_branches);
                 });
}

inline bool PatByHand::occurs_in(rebound::Index<N> variable, const Exp<N>& e) {
  const auto under = [&](const auto& binder) {
    return binder.open([&](auto size, const auto& body) { return occurs(variable.shifted(size), body); });
  };
  return e.match(
      [&](const Var<N>& var) { return var.index == variable; },
      [&](const Lam<N>& lam) { return under(lam.binder); },
      [&](const App<N>& app) { return occurs(variable, app.function) || occurs(variable, app.argument); },
      [&](const Con<N>&) { return false; },
      [&](const Case<N>& match) {
        return occurs(variable, match.scrutinee) || std::ranges::any_of(match.branches, under);
      });
}

}  // namespace examples::pat
