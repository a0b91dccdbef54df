// Pairs of terms that took long to prove equal. With them, a type of 2^40 shared leaves is compared at once.
#pragma once

#include "typecheck/kernel/declaration.hpp"
#include "typecheck/kernel/equations.hpp"

namespace pi::kernel {

struct Engine;

class EqualPairs {
 public:
  bool contains(Engine& engine, const Value& a, const Value& b) const;
  void add(const Value& a, const Value& b, Equations::Stamp stamp);
  /// Keeps only the calls, which other declarations may write again.
  void forget_terms() { terms_ = {}; }

 private:
  struct Proved {
    Value left, right;
    Equations::Stamp stamp;
  };
  using Key = std::pair<const void*, const void*>;
  using Table = boost::unordered_flat_map<Key, Sequence<Proved>>;

  Table calls_;  ///< by the declarations that are called, since each unfolding builds its calls anew
  Table terms_;  ///< by identity
};

}  // namespace pi::kernel
