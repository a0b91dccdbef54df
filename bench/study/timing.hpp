// Timing, which alone needs Google Benchmark.
#pragma once

#include <map>

#include "implementation.hpp"

namespace study {

struct Cell {
  const Row* row;
  const Workload* workload;
};

/// CPU milliseconds, by `cell_name`.
using Times = std::map<std::string, double>;

/// Checks and times each cell, and keeps its least time: on a busy machine, noise only adds.
Times least_times(const std::vector<Cell>& cells, const std::vector<std::string>& benchmark_options);

}  // namespace study
