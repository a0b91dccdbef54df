// What the enclosing branches have learned. Each memo is written here, and is erased with the equations that
// it rests on.
#pragma once

#include <rebound/refinement.hpp>

#include "typecheck/kernel/meter.hpp"

namespace pi::kernel {

/// In its branch, `from` reduces to `to`.
struct StuckEquation {
  Value from, to;
  const void* blocker;  ///< what `from` is stuck on
  Depth depth;
  bool is_withdrawn = false;
  std::optional<rebound::Level> matched_since;  ///< the next variable, when a match that is under way began
};

class Equations {
  struct Solution {
    Value value;
    Depth depth;
  };

 public:
  /// A branch: when it ends, all that it has learned is forgotten.
  class Extent {
   public:
    explicit Extent(Equations& equations);
    Extent(const Extent&) = delete;
    Extent& operator=(const Extent&) = delete;
    ~Extent();

   private:
    Equations& equations_;
    rebound::Refinement<Solution>::Extent solutions_;
    std::size_t stuck_;
    Epoch epoch_;
  };

  /// The definition or the solution of a variable; null if it has neither.
  const Value* value_of(const Local<Z>& variable);
  void solve(const Local<Z>& variable, Value solution);

  /// Oldest first.
  std::span<StuckEquation> stuck() { return stuck_; }
  void keep(Value from, Value to, const void* blocker);
  void withdraw(std::size_t equation);

  /// Call this when what was stuck may be so no longer.
  void begin_epoch() { epoch_ = next_epoch(); }
  Epoch epoch() const { return epoch_; }

  // What a result rests on

  /// Stands for the equations of one branch, and of those around it.
  struct Stamp {
    Depth depth;
    Epoch began;
  };
  Stamp stamp(Depth depth) const { return {depth, branch(depth).began}; }
  Depth depth() const { return static_cast<Depth>(branches_.size() - 1); }
  bool holds(Stamp stamp) const { return stamp.depth <= depth() && branch(stamp.depth).began == stamp.began; }
  void rest_on(Depth depth) { used_ = std::max(used_, depth); }

  /// Notes the innermost branch whose equations are used while it lasts.
  class Dependence {
   public:
    explicit Dependence(Equations& equations)
        : equations_(equations), outer_(std::exchange(equations.used_, Depth::outside)) {}
    Dependence(const Dependence&) = delete;
    Dependence& operator=(const Dependence&) = delete;
    ~Dependence() { equations_.rest_on(outer_); }

    Depth depth() const { return equations_.used_; }

   private:
    Equations& equations_;
    Depth outer_;
  };

  // Memos

  /// Null if the term has not been reduced.
  const Value* reduct_of(const Value& term) {
    const Memo& memo = term.note().memo;
    rest_on(memo.rests_on_);
    return memo.reduct_ ? &*memo.reduct_ : nullptr;
  }
  void note_reduct(const Value& term, Value reduct, const Dependence& dependence);

  bool is_stuck(const Value& term) const {
    const Epoch epoch = term.note().memo.stuck_in_;
    return epoch == epoch_ || (epoch == matching_ && epoch != Epoch::never);
  }
  void note_stuck(const Value& term) const {
    term.note().memo.stuck_in_ = matching_ == Epoch::never ? epoch_ : matching_;
  }
  static void note_unstuck(const Value& term) { term.note().memo.stuck_in_ = Epoch::never; }

  /// Runs a match with stuck equations. Some are left out inside it, so what is stuck there need not stay so.
  template <class Match> auto while_matching(Match match);

 private:
  struct OpenBranch {
    Epoch began;
    std::vector<Value> dependents;
    std::vector<std::size_t> withdrawn;
  };

  const OpenBranch& branch(Depth depth) const { return branches_[static_cast<std::size_t>(depth)]; }
  Epoch next_epoch();

  std::vector<OpenBranch> branches_{{Epoch::never, {}, {}}};
  rebound::Refinement<Solution> solutions_;
  std::vector<StuckEquation> stuck_;
  Epoch epoch_{1}, latest_epoch_{1}, matching_ = Epoch::never;
  Depth used_ = Depth::outside;
};

template <class Match> auto Equations::while_matching(Match match) {
  const Temporarily matching(matching_, matching_ == Epoch::never ? next_epoch() : matching_);
  return match();
}

}  // namespace pi::kernel
