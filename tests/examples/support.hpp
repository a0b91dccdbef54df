#pragma once

#include <rebound/read.hpp>
#include <rebound/show.hpp>

#include "tests/support/catch.hpp"

/// Takes steps until there is none, and checks `invariant` after each.
template <class Term, class Step, class Invariant> Term run_steps(Term term, Step step, Invariant invariant) {
  while (const std::optional<Term> next = step(term)) {
    term = *next;
    invariant(term);
  }
  return term;
}

template <class Term, class Step> Term run_steps(const Term& term, Step step) {
  return run_steps(term, step, [](const Term&) {});
}
