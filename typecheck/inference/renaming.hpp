// From a value to a term over the variables of an unknown.
#pragma once

#include "typecheck/inference/inference.hpp"

namespace pi {

/// The term `t` over the variables of `use` such that `use = value`. Names stay folded, unless reducing takes
/// away a variable that is out of scope or the unknown itself. Other unknowns are pruned of such variables.
/// Nothing if the arguments of `use` are not all variables, or if there is no such term yet.
std::optional<Renamed> invert(Inference& inference, const Flexible& use, const Value& value);

/// The same for the own use of `unknown`, without a walk over its variables. It finds only the usual
/// solutions: small, and made of calls, variables and the own uses of unknowns that were made no deeper
/// inside.
std::optional<Renamed> invert_directly(const Unknown& unknown, const Value& value);

/// The solution for the head of `use` that gives `rest` only some of its variables and further arguments.
Abstraction restriction(const Flexible& use, const std::vector<bool>& is_kept, const MetaState& rest);

/// The variable that a value is, or null.
Value as_variable(Evaluator& evaluator, const Value& value);

/// A closed term with no metavariable: a shared solution becomes a `let` where that saves repeating it.
std::optional<Term<Z>> without_metavariables(Inference& inference, const Term<Z>& term);

}  // namespace pi
