// Strict positivity: a datatype is built from itself, and never consumes itself.
#pragma once

#include <boost/unordered/unordered_map.hpp>

#include "typecheck/safety/subject.hpp"

namespace pi::safety {

/// Where a type stands that it must not.
struct BadOccurrence {
  std::string position;  ///< as in "left of an arrow"
  Location field;
  std::vector<std::string> unfoldings;
  std::optional<Label> cause;  ///< why a parameter that it is in is not positive
};

class Positivity {
 public:
  explicit Positivity(Checker& checker) : checker_(checker) {}

  /// For a group that has a datatype.
  std::optional<Flaw> check(const Group& group);

  /// For each parameter, what keeps it from being positive.
  const std::vector<std::optional<BadOccurrence>>& parameters_of(const Datatype& datatype);

 private:
  Checker& checker_;
  boost::unordered_map<const Datatype*, std::vector<std::optional<BadOccurrence>>> parameters_;
};

}  // namespace pi::safety
