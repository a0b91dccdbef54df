// Equations on stuck terms, which the `implicit` dialect keeps: in its branch, one side reduces to the other.
//
// They are stored in the refinement, under levels that no variable has, so they end with their branch. Like
// the rest of it they are unknown to the machine, and are applied when a stuck value is resumed.
#pragma once

#include <deque>

#include "typecheck/engine/conversion.hpp"

namespace pi {

class KeptEquations {
 public:
  struct Equation {
    Value entry;  ///< in the refinement
    Value from, to;
  };

  explicit KeptEquations(Evaluator& evaluator) : evaluator_(evaluator) {}

  /// Oldest first.
  const std::vector<Equation>& all();
  void forget_version() { version_.reset(); }

  /// Keeps `from = to`, two evaluated values, in the direction that ends, if there is one.
  void keep(Value from, Value to);
  /// Withdraws the equations that what has been learned since has changed, and gives them to be learned anew.
  std::vector<ValuePair> take_outdated();

  /// What a stuck value reduces to: itself if no equation applies, and null if the budget refuses.
  Value rewrite(const Value& stuck);

  /// While it lasts, notes whether a result rests on an equation having been left out, and so cannot be
  /// shared.
  class Completeness {
   public:
    explicit Completeness(KeptEquations& kept)
        : kept_(kept),
          depth_(kept.matches_.size()),
          outer_(std::exchange(kept.outermost_refusal_, SIZE_MAX)) {}
    Completeness(const Completeness&) = delete;
    Completeness& operator=(const Completeness&) = delete;
    ~Completeness() { kept_.outermost_refusal_ = std::min(outer_, kept_.outermost_refusal_); }

    bool holds() const { return kept_.outermost_refusal_ >= depth_; }

   private:
    KeptEquations& kept_;
    std::size_t depth_, outer_;
  };

 private:
  std::optional<bool> matches(const Value& stuck, const Value& side, const Cell* entry);
  bool is_part(const Value& part, const Value& whole);
  bool is_outdated(const Equation& equation, ValuePair& sides);

  Evaluator& evaluator_;
  const Shape kept_mark_{}, withdrawn_mark_{};
  std::vector<Equation> equations_;
  std::optional<std::uint64_t> version_;
  const Cell* left_out_ = nullptr;

  /// Matching compares, comparing evaluates, and evaluating matches. These are under way.
  struct Match {
    const Cell* stuck;
    const Cell* entry;
  };
  std::vector<Match> matches_;
  std::deque<Conversion> conversions_;  ///< one for each of those
  std::size_t outermost_refusal_ = SIZE_MAX;
};

}  // namespace pi
