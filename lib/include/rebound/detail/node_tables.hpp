// What a traversal remembers of the nodes that it has met.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace rebound::detail {

/// From addresses to addresses. It keeps nothing alive, and allocates nothing for the first few.
class AddressMap {
 public:
  /// Null if there is no such key.
  const void* find(const void* key) const {
    for (std::size_t i = 0; i < count_; ++i) {
      if (first_[i].key == key) return first_[i].value;
    }
    return others_ ? find_among_others(key) : nullptr;
  }

  void add(const void* key, const void* value) {
    if (count_ == first_.size()) return add_to_others(key, value);
    first_[count_++] = {key, value};
  }

 private:
  struct Pair {
    const void* key;
    const void* value;
  };
  using Others = std::unordered_map<const void*, const void*>;

  [[gnu::noinline]] const void* find_among_others(const void* key) const {
    const auto found = others_->find(key);
    return found == others_->end() ? nullptr : found->second;
  }

  [[gnu::noinline]] void add_to_others(const void* key, const void* value) {
    if (!others_) others_ = std::make_unique<Others>();
    others_->emplace(key, value);
  }

  std::array<Pair, 16> first_;
  std::size_t count_ = 0;
  std::unique_ptr<Others> others_;
};

/// The nodes that a walk has been at, each with a number that says how it came there.
class VisitSet {
 public:
  /// False if the visit is there already.
  [[gnu::noinline]] bool add(const void* node, std::uintptr_t how) {
    return visits_.emplace(node, how).second;
  }

 private:
  using Visit = std::pair<const void*, std::uintptr_t>;
  struct Hash {
    std::size_t operator()(const Visit& visit) const {
      return std::hash<const void*>()(visit.first) * 31 + visit.second;
    }
  };

  std::unordered_set<Visit, Hash> visits_;
};

}  // namespace rebound::detail
