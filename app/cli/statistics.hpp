// Where a check spends its time and memory.
#pragma once

#include <array>
#include <boost/unordered/unordered_flat_map.hpp>
#include <chrono>
#include <string>
#include <vector>

#include "typecheck/observer.hpp"

namespace pi::app {

struct Cost {
  std::chrono::duration<double> time{};
  std::size_t allocated_bytes = 0;
};

/// A signature together with its definition, or a datatype.
struct DeclarationCost {
  Location name;
  Cost cost;
  std::uint64_t steps = 0;
};

inline constexpr std::array all_phases{Phase::parsing, Phase::scope_checking, Phase::type_checking};

struct Statistics {
  std::vector<DeclarationCost> declarations;  ///< costliest first
  std::array<Cost, all_phases.size()> phases;
  Cost total;
  std::size_t peak_bytes = 0;

  const Cost& of(Phase phase) const { return phases[static_cast<std::size_t>(phase)]; }
};

/// Collects the statistics of the check that it observes.
class Stopwatch {
 public:
  Stopwatch();

  void begin_phase(Phase phase);
  void begin_declaration(const Location& name);
  void end_declaration(std::uint64_t steps);
  Statistics finish();

 private:
  /// Charges the phase, and the declaration if there is one, with all since the last call.
  void lap();

  Statistics statistics_;
  Phase phase_ = Phase::parsing;
  DeclarationCost* declaration_ = nullptr;
  boost::unordered_flat_map<std::pair<const Source*, std::string_view>, std::size_t> positions_;
  std::chrono::steady_clock::time_point time_;
  std::size_t bytes_;
};

/// The name of a declaration; `fail`, and one that did not parse, have none.
std::string_view name_of(const DeclarationCost& declaration);

/// Two tables: the costliest declarations, and the phases.
std::string tabulate(const Statistics& statistics);

}  // namespace pi::app
