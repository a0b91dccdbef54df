// A RapidCheck generator and shrinker of lambda terms. The idea: both take the scope as a type, so neither
// can produce a term with a stray variable, and no test case has to be thrown away.
#pragma once

#include <rapidcheck/Gen.h>
#include <rapidcheck/Random.h>
#include <rapidcheck/seq/Create.h>
#include <rapidcheck/shrinkable/Create.h>

#include <vector>

#include "lc.hpp"

namespace examples::lc_random {

using lc::App, lc::Exp, lc::Lam, rebound::generic, rebound::S, rebound::Size, rebound::abstract::N;

/// A term of about `nodes` nodes.
inline Exp<N> generate_in(Size<N> scope, rc::Random& random, std::uint64_t nodes) {
  constexpr auto generate = generic<generate_in>;
  if (nodes <= 1) {
    const auto index = index_at(scope, random.next() % std::max(scope.count(), 1U));
    if (index) return rebound::Var<N>{*index};
  }
  if (nodes <= 2 || random.next() % 3 == 0)
    return Lam<N>{generate(scope.next(), random, nodes - (nodes > 0 ? 1 : 0))};
  const std::uint64_t left = 1 + random.next() % (nodes - 2);
  return App<N>{generate(scope, random, left), generate(scope, random, nodes - 1 - left)};
}

/// Terms of the same scope that are a little smaller.
inline std::vector<Exp<N>> shrink_in(const Exp<N>& e) {
  constexpr auto shrink = generic<shrink_in>;
  std::vector<Exp<N>> smaller;
  if (const auto* lam = e.as<Lam>()) {
    if (const auto body = strengthen(lam->binder.body())) smaller.push_back(*body);
    for (const Exp<S<N>>& body : shrink(lam->binder.body())) smaller.emplace_back(Lam<N>{body});
  }
  if (const auto* app = e.as<App>()) {
    smaller = {app->function, app->argument};
    for (const Exp<N>& function : shrink(app->function))
      smaller.emplace_back(App<N>{function, app->argument});
    for (const Exp<N>& argument : shrink(app->argument))
      smaller.emplace_back(App<N>{app->function, argument});
  }
  return smaller;
}
inline constexpr auto shrink = generic<shrink_in>;

/// Terms whose free variables are in `scope`.
template <class Scope> rc::Gen<Exp<Scope>> terms(Size<Scope> scope) {
  return [scope](rc::Random random, int size) {
    const std::uint64_t nodes = 1 + random.next() % static_cast<std::uint64_t>(size + 1);
    return rc::shrinkable::shrinkRecur(generic<generate_in>(scope, random, nodes),
                                       [](const Exp<Scope>& e) { return rc::seq::fromContainer(shrink(e)); });
  };
}

}  // namespace examples::lc_random
