// From a closure back to a term.
#pragma once

#include <vector>

#include <rebound/free_variables.hpp>
#include <rebound/substitute.hpp>
#include <rebound/value_env.hpp>

namespace rebound {

/// `term` with `quote(value)`, a term in `N`, for each of its free variables. `quote` is called once for each
/// occurrence, from left to right, so that it can bound the size of the result; the first answer is used.
template <class N, class L, class T, class M, class Quote>
Term<L, N> read_back(const ValueEnv<T, M>& env, TermView<L, M> term, Quote quote) {
  using Raw = Term<L, detail::Erased>;
  using RawEnv = Env<L, detail::Erased, detail::Erased>;
  std::vector<std::optional<Raw>> quoted;
  any_free(term, [&](Index<M> variable) {
    Term<L, N> replacement = quote(env[variable]);
    if (quoted.size() <= variable.distance()) quoted.resize(variable.distance() + std::size_t{1});
    if (auto& slot = quoted[variable.distance()]; !slot) slot = detail::rescope<Raw>(std::move(replacement));
    return false;
  });
  const Raw whole(detail::erased(term));
  RawEnv replacements = RawEnv::identity();
  for (; !quoted.empty(); quoted.pop_back()) {
    // A variable that does not occur is never looked up, so any term will do for it.
    replacements = detail::rescope<RawEnv>(replacements.cons(quoted.back().value_or(whole)));
  }
  return detail::rescope<Term<L, N>>(substitute(replacements, whole));
}

}  // namespace rebound
