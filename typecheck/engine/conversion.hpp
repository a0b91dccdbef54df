// Definitional equality.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

#include "typecheck/engine/evaluator.hpp"

namespace pi {

/// Whether two values are suspensions of the same term over the same values. Nothing is evaluated.
bool have_same_text(const Value& a, const Value& b);

class Conversion {
 public:
  /// The first parts that two values disagree in.
  struct Difference {
    Value left, right;
    bool gave_up = false;  ///< the two unfold for ever without meeting
  };

  explicit Conversion(Evaluator& evaluator) : evaluator_(evaluator), budget_(evaluator.budget()) {}

  /// Nothing if the two are equal under the current refinements.
  std::optional<Difference> difference(const Value& a, const Value& b);

 private:
  enum class Answer : std::uint8_t { equal, different, given_up, compare_next };
  using Pair = std::pair<const void*, const void*>;

  Answer compare(Value a, Value b);
  Answer compare_heads(Value& a, Value& b);
  Answer compare_fields(Value& a, Value& b);
  Answer compare_stuck(Value& a, Value& b);
  Answer compare_branches(const Closure& a, const Closure& b);
  bool are_equal_unevaluated(const Value& a, const Value& b);
  bool arguments_are_equal(const Value& a, const Value& b);
  std::uint64_t steps_for_guess() const;

  Evaluator& evaluator_;
  Budget& budget_;

  /// Equal definitions are closed, so they stay equal in every branch.
  boost::unordered_flat_set<Pair> equal_definitions_;

  /// What one call of `difference` has found.
  struct Query {
    std::uint64_t first_step = 0;
    std::uint64_t wasted_steps = 0;  ///< on guesses that failed
    unsigned guess_depth = 0;
    unsigned branch_depth = 0;
    Difference difference;
  } query_;
  /// Shared values that took long to prove equal; kept alive so that their addresses stay theirs.
  boost::unordered_flat_map<Pair, std::pair<Value, Value>> equal_values_;
};

}  // namespace pi
