// Choosing the branch of a case.
#pragma once

#include <algorithm>
#include <rebound/stack.hpp>

#include "typecheck/engine/value.hpp"

namespace pi {

enum class Match : std::uint8_t { yes, no, stuck, given_up };

/// Matches from left to right, adding a value to `bound` for each variable.
/// `force` evaluates a value, or gives up with null.
template <class Force> Match match(const Pattern& pattern, const Value& value, Force& force, Values& bound) {
  if (pattern.is_variable()) {
    bound.push_back(value);
    return Match::yes;
  }
  const Value forced = force(value);
  if (!forced) return Match::given_up;
  if (!Constructed::covers(*forced)) return Match::stuck;
  const Constructed subject(*forced);
  if (subject.name() != pattern.shape.name || subject.size() != pattern.arguments.size()) return Match::no;
  for (std::size_t i = 0; i < subject.size(); ++i) {
    if (const Match part = match(pattern.arguments[i], subject[i], force, bound); part != Match::yes)
      return part;
  }
  return Match::yes;
}

struct Selection {
  Match outcome;
  std::optional<Closure> body;  ///< with `Match::yes`
};

/// The first of these branches that a constructor of this name could match.
template <class Iterator> Iterator first_candidate(Iterator first, Iterator last, Symbol constructor) {
  return std::find_if(first, last, [constructor](const auto& branch) {
    return branch.pattern().shape.name == constructor || branch.pattern().is_variable();
  });
}

/// The first branch of `case_term` that matches. A branch that is stuck hides those after it.
template <class Force> Selection select_branch(const Closure& case_term, const Value& subject, Force force) {
  return case_term.open([&](const auto& env, auto term) -> Selection {
    const auto& branches = term.template as<Case>()->branches;
    auto branch = branches.begin();
    // A proof by cases on a wide datatype comes here once for each constructor.
    if (Constructed::covers(*subject))
      branch = first_candidate(branch, branches.end(), Constructed(*subject).name());
    for (; branch != branches.end(); ++branch) {
      Values bound;
      const Match outcome = match(branch->pattern(), subject, force, bound);
      if (outcome == Match::no) continue;
      if (outcome != Match::yes) return {outcome, std::nullopt};
      return {outcome,
              rebound::close_with(*branch, env, [&](std::uint32_t i) { return std::move(bound[i]); })};
    }
    return {Match::stuck, std::nullopt};
  });
}

}  // namespace pi
