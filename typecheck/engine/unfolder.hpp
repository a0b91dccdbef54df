// Evaluation by name, one call or case at a time, so that what a value passes through can be looked at.
#pragma once

#include <functional>

#include "typecheck/engine/evaluator.hpp"

namespace pi {

/// It follows the terms of folded thunks even if they have been run, and runs no compiled code.
class Unfolder {
 public:
  /// An application, a case or a subst, and the arguments that wait for its result, the next one last.
  struct Position {
    Closure text;
    std::vector<Value> arguments;
  };
  enum class State : std::uint8_t { moving, finished, given_up };
  /// Evaluates what a case or a subst looks at, or gives up with null.
  using Force = std::function<Value(const Value&)>;

  Unfolder(Evaluator& evaluator, Value start);

  State state() const { return state_; }
  /// Where it is, or where it has given up, if that is at a position.
  std::optional<Position> position() const;
  /// Once finished: the constructor that it has reached, or else something that is none.
  const Value& result() const { return focus_; }

  /// Moves on to the next position.
  void advance(const Force& force);

 private:
  void go_to(Value next);
  bool take_small_step();
  void finish(Value result);

  Evaluator& evaluator_;
  Value focus_;
  std::optional<Closure> text_;
  Values arguments_;
  State state_ = State::moving;
};

/// What a case or a subst looks at.
Value subject_of(const Closure& text);

/// Whether the head of a value takes long to compute. What has been run or compiled before plays no part.
bool is_costly(Evaluator& evaluator, const Value& value);

}  // namespace pi
