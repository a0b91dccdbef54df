// Saying that a case or a subst has taught nothing, where that is what an error or a goal shows.
#pragma once

#include "typecheck/checker.hpp"
#include "typecheck/engine/unify.hpp"

namespace pi {

/// While it lasts, the checker knows of the equations that `unifier` has left stuck.
class UnlearnedScope {
 public:
  UnlearnedScope(Checker& checker, const Unifier& unifier, Span source, Unlearned::From from)
      : checker_(checker), outer_(checker.unlearned.size()) {
    for (const auto& [left, right] : unifier.stuck())
      checker.unlearned.push_back({source, left, right, from});
  }
  UnlearnedScope(const UnlearnedScope&) = delete;
  UnlearnedScope& operator=(const UnlearnedScope&) = delete;
  ~UnlearnedScope() {
    while (checker_.unlearned.size() > outer_) checker_.unlearned.pop_back();
  }

 private:
  Checker& checker_;
  std::size_t outer_;
};

/// Adds hints on the innermost of them that bears on `values`, and says whether there is one.
bool explain_unlearned(Checker& checker, std::span<const Local> locals, std::span<const Value> values,
                       Diagnostic& diagnostic);

}  // namespace pi
