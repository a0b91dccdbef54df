// The state that reduction, conversion and unification share.
#pragma once

#include "typecheck/kernel/equal_pairs.hpp"
#include "typecheck/kernel/universes.hpp"

namespace pi::kernel {

/// What the computation at hand may spend beside its steps.
struct Effort {
  Steps credit = 0;        ///< for guesses that fail
  unsigned guesses = 0;    ///< that are under way
  unsigned questions = 0;  ///< at the door
};

/// How much a branch learns. A declaration that is refused for want of more is checked again with more.
struct Learning {
  Steps patience;  ///< for one equation
  bool keeps_stuck_equations;
  bool was_impatient = false;
  bool has_dropped_equation = false;
};

struct Engine {
  static constexpr Steps first_allowance = 2048;

  Engine(Host& around, bool has_levels) : host(around), meter(around), universes(meter, site, has_levels) {}

  Value new_variable(Parameter parameter, Value type, std::optional<Value> definition = {}) {
    return Local<Z>{std::exchange(next_level, next_level.next()), parameter, std::move(type),
                    std::move(definition)};
  }
  /// For going under a binder outside the typing rules, where no type is known.
  Value new_variable(Name name) { return new_variable({name}, erased); }

  /// Runs `work` on an allowance. The door opens only to one that is larger than the first.
  template <class Work> auto spending(Steps allowance, Work work) {
    constexpr unsigned most_questions = 256;
    const Steps credit = std::max(allowance / 32, first_allowance / 2);
    const Temporarily fresh(effort, {credit, 0, allowance > first_allowance ? most_questions : 0});
    return meter.within(allowance, work);
  }

  Host& host;
  Meter meter;
  Site site;                     ///< that is being checked
  const Group* group = nullptr;  ///< likewise
  Universes universes;
  Equations equations;
  EqualPairs equal_pairs;
  Effort effort;
  Learning learning{first_allowance, false};
  rebound::Level next_level;
  const Value erased = Unproved<Z>{false};  ///< stands for what nothing may depend on
};

}  // namespace pi::kernel
