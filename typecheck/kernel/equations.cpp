#include "typecheck/kernel/equations.hpp"

namespace pi::kernel {

Equations::Extent::Extent(Equations& equations)
    : equations_(equations),
      solutions_(equations.solutions_),
      stuck_(equations.stuck_.size()),
      epoch_(equations.epoch_) {
  equations.branches_.push_back({equations.next_epoch(), {}, {}});
}

Equations::Extent::~Extent() {
  const OpenBranch& ended = equations_.branches_.back();
  for (const Value& term : ended.dependents) {
    term.note().memo.reduct_.reset();
    term.note().memo.rests_on_ = Depth::outside;
  }
  for (const std::size_t equation : ended.withdrawn) equations_.stuck_[equation].is_withdrawn = false;
  while (equations_.stuck_.size() > stuck_) equations_.stuck_.pop_back();
  equations_.branches_.pop_back();
  equations_.epoch_ = epoch_;
}

const Value* Equations::value_of(const Local<Z>& variable) {
  if (variable.definition) return &*variable.definition;
  const Solution* solution = solutions_.find(variable.level);
  if (solution == nullptr) return nullptr;
  rest_on(solution->depth);
  return &solution->value;
}

void Equations::solve(const Local<Z>& variable, Value solution) {
  solutions_.learn(variable.level, {std::move(solution), depth()});
  begin_epoch();
}

void Equations::keep(Value from, Value to, const void* blocker) {
  stuck_.push_back({std::move(from), std::move(to), blocker, depth()});
  begin_epoch();
}

void Equations::withdraw(std::size_t equation) {
  branches_.back().withdrawn.push_back(equation);
  stuck_[equation].is_withdrawn = true;
}

void Equations::note_reduct(const Value& term, Value reduct, const Dependence& dependence) {
  const Depth rests_on = dependence.depth();
  if (rests_on != Depth::outside) branches_.at(static_cast<std::size_t>(rests_on)).dependents.push_back(term);
  term.note().memo.reduct_ = std::move(reduct);
  term.note().memo.rests_on_ = rests_on;
}

Epoch Equations::next_epoch() {
  if (latest_epoch_ == Epoch::last) throw GaveUp();  // a stamp must never be given twice
  return latest_epoch_ = Epoch{static_cast<std::uint32_t>(latest_epoch_) + 1};
}

}  // namespace pi::kernel
