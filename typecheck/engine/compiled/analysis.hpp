// What the compiler asks about a term before it compiles it.
#pragma once

#include <optional>

#include "typecheck/engine/compiled/runtime.hpp"

namespace pi::compiled {

template <class N> using Places = rebound::ValueEnv<Slot, N>;

/// `Slot::none` unless the term is a variable.
Slot slot_of_variable(const Placed& text);

/// The slots of its free variables, each once.
Sequence<Slot> slots_of(const Placed& text);

/// The same term, with its variables at their positions in `slots`. Those that are not there have no place.
Placed renumbered(const Placed& text, std::span<const Slot> slots);

/// The same term, without a place for the variables that it does not mention.
Placed trimmed(const Placed& text);

/// The value of a term that mentions no variable and no definition, and computes nothing. Otherwise null.
Value constant_value(const Placed& text);

/// Whether the case needs the value of its scrutinee.
template <class N> bool is_strict(const Case<N>& it) {
  return !it.branches.empty() && !it.branches.front().pattern().is_variable();
}

/// The slot that a routine begins by matching on, if any.
Slot first_matched(const Routine& routine);

/// The input whose value a routine waits for before it does anything else, itself or in its callees. A caller
/// need not suspend that argument. No later one is sure to be needed, since the first may be stuck.
Slot first_needed(const Routine& routine);

struct Site {
  Placed head;
  Sequence<Placed> arguments;
  Application application;
  /// The routine of the definition that the head names, if there are arguments enough for it.
  Routine* callee = nullptr;
  Value function;  ///< that definition, even if there are not

  bool is_exact() const { return callee != nullptr && callee->inputs == arguments.size(); }
};

/// Nothing unless the term is an application whose arguments can be handed over.
std::optional<Site> call_site(Machine& machine, const Placed& text);

inline constexpr std::size_t most_arguments = Machine::most_inputs / 2;

}  // namespace pi::compiled
