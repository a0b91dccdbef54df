// The context of a typing judgement.
#pragma once

#include "typecheck/kernel/calls.hpp"

namespace pi::kernel {

/// A use of an abbreviation that has been checked. Checking each use anew could take exponential time.
struct CheckedUse {
  Value use, type;
  Equations::Stamp stamp;
  rebound::Level erased_before;
};

/// What the rules have for the whole of a group.
struct Checker {
  Engine& engine;
  Calls calls;
  boost::unordered_flat_map<const Declaration*, std::vector<CheckedUse>> checked_uses;

  [[noreturn]] void refuse(IllTyped::Reason reason, std::vector<Value> terms = {}) const {
    throw IllTyped{engine.site, reason, std::move(terms)};
  }
};

template <class N> struct Context {
  Checker& checker;
  Engine& engine;
  /// A `Local` for each variable: its type, and its definition if it has one.
  rebound::Env<Language, N, Z> variables;
  /// The irrelevant variables before this level may be used: what is being checked is gone at run time.
  rebound::Level erased_before;

  Value value_of(const Term<N>& term) const { return substitute(variables, term); }
  /// The same, but only if it comes to be needed.
  rebound::Suspension<Language, Z> lazily(const Term<N>& term) const { return suspend(variables, term); }

  Context<S<N>> with(Value variable) const {
    return {checker, engine, variables.cons(std::move(variable)), erased_before};
  }

  template <class P> Context<Plus<P, N>> with(rebound::Size<P> size, const Values& more) const {
    const auto inner = rebound::Env<Language, P, Z>::from_vector(size, {more.data(), more.size()});
    return {checker, engine, variables.append(size, inner), erased_before};
  }

  Context erased() const { return {checker, engine, variables, engine.next_level}; }
};

inline Context<Z> empty_context(Checker& checker) {
  return {checker, checker.engine, rebound::Env<Language, Z, Z>::empty(), {}};
}

}  // namespace pi::kernel
