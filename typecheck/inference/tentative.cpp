// Inference that may be taken back.
#include <ranges>

#include "typecheck/inference/inference.hpp"

namespace pi {

Inference::Tentative::Tentative(Inference& inference)
    : inference_(inference),
      outer_(std::exchange(inference.tentative_, this)),
      unknowns_(inference.unknowns_.size()),
      problems_(inference.problems_so_far_),
      deferred_(inference.deferred_.size()),
      solutions_(inference.solved_tentatively_.size()) {}

Inference::Tentative::~Tentative() {
  inference_.tentative_ = outer_;
  inference_.has_news_ |= has_held_back_;
  if (outer_ == nullptr) inference_.solved_tentatively_.clear();
}

/// The outermost that is later than the problem notes it, since it cannot be woken until that one ends.
bool Inference::Tentative::holds_back(std::size_t problem) {
  if (problem >= problems_) return false;
  if (outer_ == nullptr || !outer_->holds_back(problem)) has_held_back_ = true;
  return true;
}

bool Inference::Tentative::is_held_up() const {
  return has_held_back_ &&
         std::ranges::any_of(inference_.waiting_, [&](const Waiting& it) { return it.number >= problems_; });
}

void Inference::Tentative::take_back() const {
  Pooled<Unknown>& all = inference_.unknowns_;
  for (Unknown& unknown : all | std::views::reverse | std::views::take(all.size() - unknowns_))
    unknown.is_optional = true;
  std::erase_if(inference_.waiting_, [&](const Waiting& it) { return it.number >= problems_; });
  inference_.deferred_.resize(deferred_);
  for (Unknown* solved : std::span(inference_.solved_tentatively_).subspan(solutions_)) {
    Unknown& whole = solved->as_made();
    if (whole.number >= unknowns_) continue;
    whole.is_doubted = false;  // a check of it may just have been dropped
    inference_.doubt(whole);
  }
}

}  // namespace pi
