// Definitional equality: whether two values have a common reduct.
//
// conversion.cpp compares by evaluating, which is complete for finite terms. shortcuts.cpp has the ways to
// answer without evaluating, which end the comparison of all others. docs/design.md says why they suffice.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "typecheck/engine/congruence.hpp"
#include "typecheck/engine/equal_calls.hpp"
#include "typecheck/engine/unfolder.hpp"

namespace pi {

class Conversion {
 public:
  /// The first parts that two values disagree in.
  struct Difference {
    Value left, right;
    ValuePair innermost;      ///< the same, but inside stuck calls too
    bool never_meet = false;  ///< the two have been seen to unfold side by side for ever
  };

  explicit Conversion(Evaluator& evaluator) : evaluator_(evaluator), budget_(evaluator.budget()) {}
  Conversion(const Conversion&) = delete;
  Conversion& operator=(const Conversion&) = delete;

  /// Nothing if the two are equal under the current refinements. Throws `Stopped` at a limit.
  /// With a `solver`, that is after solving metavariables, and but for the parts that it has been told to put
  /// off.
  std::optional<Difference> difference(const Value& a, const Value& b, Solver* solver = nullptr);

  /// For two neutral values, which are not resumed as a whole. Nothing if the budget refuses.
  std::optional<bool> are_stuck_alike(Value a, Value b);
  bool is_under_branches() const { return query_.branch_depth > 0; }

  /// Call this when bracketed arguments that were skipped begin to count.
  void forget_equal_calls() { closed_calls_ = {}; }

  /// Lets this conversion search for shortcuts while the machine runs. A budget has room for one such.
  void race_the_machine();

 private:
  enum class Answer : std::uint8_t { equal, different, given_up, compare_next };
  enum class Memory : std::uint8_t { unconsulted, consulted };
  using Pair = std::pair<const void*, const void*>;

  // conversion.cpp
  Answer compare(Value a, Value b, Memory memory = Memory::unconsulted);
  Answer compare_written_calls(Value a, Value b);
  bool are_worth_remembering(const Cell& a, const Cell& b) const;
  bool are_known_equal(const Value& a, const Value& b) const;
  void let_go_of_root() const;
  struct QueryEnd;
  Answer evaluate(Value& a, Value& b);
  Answer evaluate_flexibly(Value& a, Value& b);
  Answer compare_untyped(Value a, Value b);
  Answer compare_suspended(Value& a, const Value& b);
  Answer compare_heads(Value& a, Value& b);
  Answer compare_fields(Value& a, Value& b);
  Answer compare_stuck(Value& a, Value& b);
  Answer compare_bodies(const Closure& a, const Closure& b);
  Answer compare_all(const ValuePairs& pairs);
  void remember(ValuePair values, Answer answer);
  Answer recall(const Value& a, const Value& b) const;
  Answer as_a_whole(Answer answer);
  Answer went_round();

  // solving.cpp
  Answer solve_or_put_off(const Value& a, const Value& b);
  Answer put_off(const Value& a, const Value& b);
  bool have_equal_injective_arguments(const Value& a, const Value& b);
  Answer compare_blocked(const Closure& a, const Closure& b, std::size_t blocked, std::uint64_t round);

  // shortcuts.cpp
  /// What comparing the values of two closures of one term has shown.
  struct Congruence {
    Answer answer = Answer::given_up;
    std::size_t difference = 0;
  };
  template <class Attempt> Answer guess(std::uint64_t steps, Attempt attempt);
  template <class Attempt> Answer search(std::uint64_t steps, Attempt attempt);
  std::uint64_t nested_share() const;
  std::uint64_t credit() const;
  void change_credit(std::int64_t steps);
  Congruence compare_values(const Values& left, const Values& right);
  Answer compare_calls(const Closure& a, const Closure& b);
  bool are_congruent(const Value& a, const Value& b);
  Answer compare_unopened(const Closure& a, const Closure& b, std::uint64_t round);
  bool unfold_to_same(const Value& a, const Value& b);
  bool are_same_position(const Unfolder::Position& a, const Unfolder::Position& b);
  bool wait_alike(const Unfolder::Position& a, const Unfolder::Position& b);
  bool meet_before_running(const Value& a, const Value& b);
  bool lets_race_go_on();
  bool meet_from_root();
  bool go_round(const Value& a, const Value& b);
  std::uint64_t steps_for_look() const;
  void remember_meeting(const Value& a, const Value& b);

  Evaluator& evaluator_;
  Budget& budget_;

  /// What is closed stays equal in every branch. The rest is kept for one query.
  EqualCalls closed_calls_, open_calls_;
  bool remembers_calls_ = false;  ///< and not only definitions: since some comparison was long

  /// The state of one call of `difference`.
  struct Query {
    const Value* left = nullptr;
    const Value* right = nullptr;
    Solver* solver = nullptr;
    std::uint64_t first_step = 0;
    std::int64_t extra_credit = 0;  ///< granted under stuck cases, less what failed guesses have cost
    std::uint64_t next_guess = 0;   ///< the step from which there is credit for one
    std::uint64_t steps_at_last_look = 0;
    /// A race keeps its thunk, which is otherwise run in place. Along a long chain that costs a fifth more.
    std::int64_t races_for_unshared = 1024;
    unsigned guess_depth = 0;
    unsigned branch_depth = 0;
    unsigned call_depth = 0;
    unsigned untyped_depth = 0;  ///< see `Sides`
    unsigned blocked_guesses =
        0;  ///< that have met a metavariable since one was last solved; a guess solves none
    unsigned put_off = 0;
    bool is_on_credit = false;  ///< inside a guess that has been paid for
    bool is_searching = false;
    bool is_look_due = false;
    bool has_met_at_root = false;
    Difference difference;
  } query_;

  /// While one side is run: the two values, in case unfolding them by name makes them meet first.
  struct Race {
    const Value* left = nullptr;
    const Value* right = nullptr;
    std::uint32_t checkpoints = 0;
    bool has_met = false;
  } race_;

  /// An answer that took long to find. It keeps its values alive, so that their addresses stay theirs.
  struct Remembered {
    ValuePair values;
    Answer answer;
  };
  boost::unordered_flat_map<Pair, Remembered> answers_;
  boost::unordered_flat_map<Pair, ValuePair> met_unevaluated_;
  /// For two cases: how often their branches have been entered on the way to where the comparison is.
  boost::unordered_flat_map<Pair, std::uint64_t> rounds_;
};

/// A proof that took fewer steps is cheaper to repeat than to remember.
inline constexpr std::uint64_t steps_worth_remembering = 64;

}  // namespace pi
