// Putting solutions in the place of their metavariables.
#pragma once

#include "typecheck/modules/module.hpp"

namespace pi {

/// A solution of more nodes is not copied to its uses, so that it stays shared.
inline constexpr std::size_t heaviest_copied = 24;

/// Sets the solution, and what follows from it. The weight and `is_final` have been set.
void set_solution(MetaState& variable, Abstraction solution);

/// The term with the small solutions put in. `owner` keeps what has been replaced, which values may borrow.
Term<N> filled_in_in(Module& owner, const Term<N>& term);
inline constexpr auto filled_in = rebound::generic<filled_in_in>;

DataBody filled_in_data(Module& owner, const DataBody& body);

/// The unsolved metavariables that a term mentions, through solutions too.
MetaStates unsolved_in(const Abstraction& term);

}  // namespace pi
