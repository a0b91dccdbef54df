// What is known of some variables, as terms in their own scope.
#pragma once

#include <vector>

#include <rebound/equality.hpp>
#include <rebound/free_variables.hpp>

namespace rebound {

/// Equations `x = t` within the scope `N`. No solution mentions a variable that has one, so applying a
/// refinement once is enough. `Refinement` is the counterpart for values, which have no scope.
template <class L, class N> class ScopedRefinement {
 public:
  using Variable = Index<ScopeFor<L, N>>;
  using Equation = std::pair<Variable, Term<L, N>>;

  /// Knows nothing.
  ScopedRefinement() = default;

  /// Knows `variable = solution`; nothing if the variable is a proper part of the solution.
  static std::optional<ScopedRefinement> of(Variable variable, const Term<L, N>& solution) {
    ScopedRefinement single;
    if (!single.learn(variable, solution)) return std::nullopt;
    return single;
  }

  /// Knows what both know; nothing if they give one variable different solutions, or make a cycle.
  std::optional<ScopedRefinement> join(const ScopedRefinement& other) const {
    ScopedRefinement both = *this;
    for (const auto& [variable, solution] : other.equations_) {
      if (!both.learn(variable, solution)) return std::nullopt;
    }
    return both;
  }

  /// Maps each variable to its solution, or to itself.
  const Env<L, ScopeFor<L, N>, N>& to_env() const { return env_; }

  /// A term, a binder or an aggregate of them, with the solutions put in.
  template <class T> T apply(const T& scoped) const { return substitute(env_, scoped); }

  /// The same knowledge under more binders.
  template <class P = S<Z>> ScopedRefinement<L, Under<L, P, N>> shifted(Size<P> by = size_of<S<Z>>) const {
    ScopedRefinement<L, Under<L, P, N>> inner;
    for (const auto& [variable, solution] : equations_)
      inner.equations_.emplace_back(variable.shifted(by), shift(solution, by));
    inner.env_ = env_.up(by);
    return inner;
  }

  /// Oldest first.
  const std::vector<Equation>& equations() const { return equations_; }

 private:
  template <class, class> friend class ScopedRefinement;
  using Solutions = Env<L, ScopeFor<L, N>, N>;

  bool learn(Variable variable, const Term<L, N>& written) {
    const Term<L, N> solution = apply(written);
    if (env_[variable] == solution) return true;
    if (std::ranges::count(equations_, variable, &Equation::first) != 0 || occurs(variable, solution))
      return false;
    const Solutions one = Solutions::from_table({{variable, solution}});
    for (Equation& equation : equations_) equation.second = substitute(one, equation.second);
    equations_.emplace_back(variable, solution);
    env_ = Solutions::from_table(equations_);
    return true;
  }

  std::vector<Equation> equations_;
  Solutions env_ = Solutions::identity();
};

}  // namespace rebound
