// Counts the steps of a declaration, and stops it when a resource runs out.
#pragma once

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <exception>
#include <functional>
#include <vector>

#include "syntax/global.hpp"
#include "typecheck/limits.hpp"

namespace pi {

enum class Stop : std::uint8_t { none, steps, memory, stack, interrupted };

/// Thrown once a stopped computation has returned. Unwinding millions of frames would take seconds.
struct Stopped : std::exception {};

class Budget {
 public:
  /// A prime, so that the samples do not fall in step with a loop.
  static constexpr std::uint64_t checkpoint_interval = 4093;

  /// `should_go_on` is asked every few thousand steps.
  Budget(const Limits& limits, std::function<bool()> should_go_on);

  /// `bystander` is asked as often, in the middle of whatever is running. It may take steps and run thunks
  /// itself. If it says no, the one step is refused.
  void ask_at_checkpoints(std::function<bool()> bystander) { bystander_ = std::move(bystander); }

  /// Begins a declaration.
  void restart();

  /// Takes one step. If it may not, the caller gives up.
  [[gnu::always_inline]] bool step() { return --fuel_ >= 0 || refuel(); }
  /// The same, for a caller that cannot give up.
  void step_or_throw() {
    if (!step()) throw Stopped();
  }

  [[gnu::always_inline]] void note_unfolding(const Global* global) { last_unfolded_ = global; }
  /// For compiled code, which takes steps by subtracting from the fuel, and refuels if that is then negative.
  std::int64_t& fuel() { return fuel_; }
  bool refuel();

  void stop(Stop reason);
  const Limits& limits() const { return limits_; }

  /// `none` if steps are refused only because a `Ration` is spent, or by the bystander.
  Stop stopped() const { return stop_; }
  std::uint64_t steps() const { return granted_ - static_cast<std::uint64_t>(fuel_); }
  bool is_rationed() const { return deadline_ != UINT64_MAX; }
  /// The steps left to the innermost ration.
  std::uint64_t rationed_steps() const { return deadline_ - std::min(deadline_, steps()); }

  struct Share {
    const Global* global;
    double fraction;
  };
  /// The definitions unfolded most, by sampling: the largest share first.
  std::vector<Share> most_unfolded(std::size_t count) const;

  /// While it lasts, at most so many steps are granted. For work that may be abandoned.
  class Ration {
   public:
    Ration(Budget& budget, std::uint64_t steps);
    Ration(const Ration&) = delete;
    Ration& operator=(const Ration&) = delete;
    ~Ration();

   private:
    Budget& budget_;
    std::uint64_t outer_deadline_;
  };

 private:
  bool checkpoint();
  void return_fuel();

  std::int64_t fuel_ = 0;
  const Global* last_unfolded_ = nullptr;
  std::uint64_t granted_ = 0;
  std::uint64_t deadline_ = UINT64_MAX;
  std::uint64_t next_checkpoint_ = 0;
  std::size_t memory_ceiling_ = 0;
  Stop stop_ = Stop::none;
  const Limits& limits_;
  std::function<bool()> should_go_on_;
  std::function<bool()> bystander_;
  boost::unordered_flat_map<const Global*, std::uint64_t> samples_;
};

}  // namespace pi
