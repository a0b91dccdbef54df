// Termination, by the size-change principle: along every endless sequence of calls, some value would get
// smaller for ever.
#pragma once

#include "typecheck/engine/budget.hpp"
#include "typecheck/safety/sizes.hpp"
#include "typecheck/safety/subject.hpp"

namespace pi::safety {

/// Of the parameters of a function, and the arguments of a call, so many are followed.
inline constexpr std::size_t most_followed = 64;

/// For each parameter of the caller, the arguments that are no larger than it, and those that are smaller.
struct SizeChanges {
  struct Row {
    std::uint64_t no_larger = 0, smaller = 0;
  };
  Sequence<Row> rows;

  void add(std::size_t parameter, std::size_t argument, Change change);
  Change at(std::size_t parameter, std::size_t argument) const;
};

/// A mention of a member of a group in another, or in itself.
struct RecursiveCall {
  const Text* caller;
  const Entity* callee;
  Span span;
  SizeChanges changes;
  Sequence<Symbol> parameters;
  Sequence<Span> arguments;
};

std::optional<Flaw> check_termination(Budget& budget, const Group& group,
                                      const Sequence<RecursiveCall>& calls);

}  // namespace pi::safety
