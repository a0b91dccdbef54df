// What a check has found, in a form that cannot lose its verdict.
#pragma once

#include <span>
#include <vector>

#include "syntax/diagnostic.hpp"

namespace pi {

/// How much a diagnostic counts against a program. Every verdict and exit status follows from the greatest.
enum class Gravity : std::uint8_t { none, hole, fault, limit };

Gravity gravity_of(const Diagnostic& diagnostic);
Gravity gravity_of(std::span<const Diagnostic> diagnostics);

/// The diagnostics of a finished check. They can be added to, and nothing can be taken away or made milder.
class Findings {
 public:
  Findings() = default;
  explicit Findings(std::vector<Diagnostic> diagnostics) : diagnostics_(std::move(diagnostics)) {}

  auto begin() const { return diagnostics_.begin(); }
  auto end() const { return diagnostics_.end(); }

  void add(Diagnostic diagnostic) { diagnostics_.push_back(std::move(diagnostic)); }
  void add_hint(std::vector<Diagnostic>::const_iterator diagnostic, std::string hint) {
    diagnostics_[static_cast<std::size_t>(diagnostic - begin())].hints.push_back(std::move(hint));
  }

 private:
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace pi
