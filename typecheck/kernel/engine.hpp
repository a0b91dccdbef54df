// The state that reduction, conversion and unification share.
#pragma once

#include "typecheck/kernel/equal_pairs.hpp"
#include "typecheck/kernel/universes.hpp"

namespace pi::kernel {

/// What the computation at hand may spend beside its steps.
struct Effort {
  Steps credit = 0;             ///< for guesses that fail
  unsigned guesses = 0;         ///< that are under way
  std::uint64_t questions = 0;  ///< at the door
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
  Value new_variable(Name name) { return new_variable({name}, no_type); }

  /// Runs `work` on an allowance. The door opens only to one that is larger than the first.
  template <class Work> auto spending(Steps allowance, Work work) {
    const Temporarily fresh(effort, {allowance / 2, 0, allowance > first_allowance ? allowance / 64 : 0});
    return meter.within(allowance, work);
  }

  /// Runs `work` on ever larger allowances, until it says yes or ends by itself.
  template <class Work> bool persistently(Work work) {
    for (Steps allowance = first_allowance;; allowance *= 8) {
      bool has_ended = false;
      const auto round = [&] {
        const bool is_yes = work();
        has_ended = !meter.is_spent();
        return is_yes;
      };
      if (spending(allowance, round)) return true;
      // Without an equation that was too costly to learn, two terms may unfold side by side for ever.
      if (has_ended || (learning.was_impatient && allowance > 256 * learning.patience)) return false;
    }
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
  const Value no_type = Unproved<Z>{false};
};

}  // namespace pi::kernel
