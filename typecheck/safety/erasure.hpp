// Terms without their irrelevant arguments, for the machine to run in the kernel's place.
//
// The kernel's reduction never hands an irrelevant argument on, and the machine's does. So in the `tutorial`
// dialect the machine is given copies that have none.
#pragma once

#include "typecheck/checker.hpp"

namespace pi::safety {

class Erasure {
 public:
  explicit Erasure(Checker& checker) : checker_(checker) {}

  /// With copies of all the definitions that it reaches. The checker's module keeps those.
  Term<Z> of(const Term<Z>& term);

 private:
  static Term<N> erased(Erasure& self, const Term<N>& term);
  const Definition& copy_of(const Definition& original);

  Checker& checker_;
  boost::unordered_flat_map<const Definition*, Definition*> copies_;
  std::vector<const Definition*> unfinished_;
};

}  // namespace pi::safety
