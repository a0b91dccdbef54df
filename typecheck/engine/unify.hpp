// First-order unification: what can be learned from assuming that two values are equal.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "typecheck/engine/evaluator.hpp"

namespace pi {

/// Only `impossible` excuses a branch. A `stuck` equation may be true or false.
enum class Unified : std::uint8_t { solved, stuck, impossible };

/// `sparing` leaves a part that is costly to evaluate as it is, and takes its equation for stuck.
enum class Effort : std::uint8_t { full, sparing };

/// Assumes the equations of one pattern or one `subst`, adding their solutions to the refinement.
class Unifier {
 public:
  explicit Unifier(Evaluator& evaluator) : evaluator_(evaluator) {}

  /// An equation that is stuck is tried again whenever a later one teaches something.
  Unified assume(const Value& a, const Value& b, Effort effort = Effort::full);

  /// The equations that have taught nothing so far, with their sides evaluated.
  const Sequence<std::pair<Value, Value>>& stuck() const { return postponed_; }

  /// Keeps those for the rest of the branch, and looks again at the ones that were kept before.
  Unified keep_stuck();

  /// Both sides of each equation that has been spared.
  const std::vector<Value>& spared() const { return spared_; }

  /// The two parts that made an equation impossible.
  const std::pair<Value, Value>& clash() const { return clash_; }

 private:
  Unified unify(Value a, Value b);
  Unified unify_parts(const Value& a, const Value& b, std::pair<Value, Value>& last);
  Unified unify_under_binder(const Value& a, const Value& b);
  Unified clash(const Value& a, const Value& b);
  bool solve_either(const Value& a, const Value& b);
  bool solve_after_reducing(const Value& a, const Value& b);
  bool is_solvable(const Value& value) const;
  bool forbids(const Value& variable, const Value& solution) const;
  bool was_seen(const Value& a, const Value& b);

  Evaluator& evaluator_;
  Sequence<std::pair<Value, Value>> postponed_;
  std::pair<Value, Value> clash_;
  Effort effort_ = Effort::full;
  std::vector<Value> spared_;
  /// Variables from this level on are bound inside the equation: they are neither solved nor let out.
  std::optional<rebound::Level> first_bound_;
  std::size_t pairs_ = 0;
  std::optional<boost::unordered_flat_map<std::pair<const Cell*, const Cell*>, std::pair<Value, Value>>>
      seen_;
};

}  // namespace pi
