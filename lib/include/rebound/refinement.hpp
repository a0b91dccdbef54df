// What a branch knows of variables that were bound outside it.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <span>
#include <vector>

#include <rebound/scope.hpp>

namespace rebound {

/// Equations `x = t`, by the level of x, that hold until the `Extent` around them ends.
template <class T> class Refinement {
 public:
  struct Equation {
    Level variable;
    T solution;

    friend bool operator==(const Equation&, const Equation&) = default;
  };

  /// Forgets, when it ends, all that was learned since it began.
  class Extent {
   public:
    explicit Extent(Refinement& refinement) : refinement_(refinement), start_(refinement.equations_.size()) {}
    Extent(const Extent&) = delete;
    Extent& operator=(const Extent&) = delete;
    ~Extent() {
      if (refinement_.equations_.size() > start_) refinement_.forget_after(start_);
    }

    /// Leaves what has been learned so far to the enclosing extent.
    void keep() { start_ = refinement_.equations_.size(); }

   private:
    Refinement& refinement_;
    std::size_t start_;
  };

  /// The variable must have no solution yet.
  void learn(Level variable, T solution) {
    equations_.push_back({variable, std::move(solution)});
    if (equations_.size() > unindexed) position_.emplace(variable, equations_.size() - 1);
    ++version_;
  }

  /// Null if nothing is known. The pointer lasts until the next change.
  const T* find(Level variable) const {
    if (equations_.size() > unindexed) [[unlikely]]
      return find_among_many(variable);
    return find_in(equations_, variable);
  }

  bool empty() const { return equations_.empty(); }
  /// Oldest first.
  std::span<const Equation> equations() const { return equations_; }
  /// Differs after every change, so that a cache can tell when it is stale.
  std::uint64_t version() const { return version_; }

 private:
  /// The oldest equations are searched in turn, which for so few is quicker than hashing.
  static constexpr std::size_t unindexed = 6;

  [[gnu::always_inline]] static const T* find_in(std::span<const Equation> equations, Level variable) {
    for (const Equation& it : equations) {
      if (it.variable == variable) return &it.solution;
    }
    return nullptr;
  }

  [[gnu::noinline]] const T* find_among_many(Level variable) const {
    const auto found = position_.find(variable);
    return found == position_.end() ? find_in(equations().first(unindexed), variable)
                                    : &equations_[found->second].solution;
  }

  void forget_after(std::size_t count) {
    for (; equations_.size() > count; equations_.pop_back()) {
      if (equations_.size() > unindexed) position_.erase(equations_.back().variable);
      ++version_;
    }
  }

  std::vector<Equation> equations_;
  boost::unordered_flat_map<Level, std::size_t> position_;
  std::uint64_t version_ = 0;
};

}  // namespace rebound
