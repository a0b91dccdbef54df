// The solver for strict positivity.
#pragma once

#include <unordered_map>

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

/// How the fields of a datatype use one of its parameters.
struct Polarity {
  bool is_used = false;
  std::shared_ptr<const BadOccurrence> obstacle;  ///< null if it is positive
};

class Positivity {
 public:
  explicit Positivity(Engine& engine) : engine_(engine) {}

  /// The first place where a datatype stands in itself, and may not.
  std::optional<BadOccurrence> check(const Declaration& declaration);

  const std::vector<Polarity>& parameters_of(const Declaration& datatype);

 private:
  Engine& engine_;
  std::unordered_map<const Declaration*, std::vector<Polarity>> parameters_;
};

}  // namespace pi::kernel
