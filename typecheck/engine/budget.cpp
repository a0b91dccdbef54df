#include "typecheck/engine/budget.hpp"

#include <algorithm>
#include <rebound/memory.hpp>

namespace pi {

Budget::Budget(const Limits& limits, std::function<bool()> should_go_on)
    : limits_(limits), should_go_on_(std::move(should_go_on)) {
  restart();
}

void Budget::restart() {
  next_checkpoint_ = checkpoint_interval;
  granted_ = std::min({next_checkpoint_, deadline_, limits_.steps});
  fuel_ = static_cast<std::int64_t>(granted_);
  last_unfolded_ = nullptr;
  stop_ = Stop::none;
  // Memory that an abandoned computation freed is still held, and is reused before more is taken.
  memory_ceiling_ = std::max(limits_.memory, rebound::memory_use().held);
  if (!samples_.empty()) samples_.clear();
}

void Budget::stop(Stop reason) {
  return_fuel();
  if (stop_ == Stop::none) stop_ = reason;
}

void Budget::return_fuel() {
  granted_ = steps();
  fuel_ = 0;
}

bool Budget::refuel() {
  granted_ = steps() - 1;  // all that was taken, but for the step being asked for
  fuel_ = 0;
  if (granted_ >= next_checkpoint_ && !checkpoint()) return false;
  if (granted_ >= limits_.steps) stop(Stop::steps);
  if (stop_ != Stop::none || granted_ >= deadline_) return false;
  const std::uint64_t until = std::min({next_checkpoint_, deadline_, limits_.steps});
  fuel_ = static_cast<std::int64_t>(until - granted_ - 1);
  granted_ = until;
  return true;
}

bool Budget::checkpoint() {
  next_checkpoint_ = granted_ + checkpoint_interval;
  if (last_unfolded_ != nullptr) ++samples_[last_unfolded_];
  if (rebound::memory_use().held > memory_ceiling_) stop(Stop::memory);
  if (!should_go_on_()) stop(Stop::interrupted);
  const bool may_go_on = stop_ != Stop::none || !bystander_ || bystander_();
  return_fuel();
  return may_go_on;
}

std::vector<Budget::Share> Budget::most_unfolded(std::size_t count) const {
  double total = 0;
  for (const auto& [global, samples] : samples_) total += static_cast<double>(samples);
  std::vector<Share> shares;
  shares.reserve(samples_.size());
  for (const auto& [global, samples] : samples_)
    shares.push_back({global, static_cast<double>(samples) / total});
  if (shares.empty() && last_unfolded_ != nullptr) shares.push_back({last_unfolded_, 1});
  std::ranges::sort(shares, {},
                    [](const Share& share) { return std::pair(-share.fraction, share.global->name.text()); });
  shares.resize(std::min(count, shares.size()));
  return shares;
}

Budget::Ration::Ration(Budget& budget, std::uint64_t steps)
    : budget_(budget), outer_deadline_(budget.deadline_) {
  budget.return_fuel();
  budget.deadline_ = budget.granted_ + std::min(steps, budget.rationed_steps());
}

Budget::Ration::~Ration() { budget_.deadline_ = outer_deadline_; }

}  // namespace pi
