#include "timing.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>
#include <future>
#include <rebound/stack.hpp>

#include "check.hpp"

namespace study {
namespace {

struct LeastTimes : benchmark::BenchmarkReporter {
  Times least;

  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      double& time = least.try_emplace(run.run_name.function_name, run.GetAdjustedCPUTime()).first->second;
      time = std::min(time, run.GetAdjustedCPUTime());
    }
  }
};

/// The seconds that checking a cell takes. A new thread has free lists of its own, so that a job that fills
/// the heap does not scatter those of the others.
double seconds_to_check(const Cell& cell) {
  const std::clock_t start = std::clock();
  std::async(std::launch::async, [&] {
    rebound::run_on_deep_stack([&] { checked(*cell.row, *cell.workload); });
  }).get();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// A cell that takes seconds is not run again: the time of its check stands.
void register_cell(const Cell& cell, Times& times) {
  const std::string name = cell_name(cell.row->name, *cell.workload);
  const double seconds = seconds_to_check(cell);
  if (seconds > 1) {
    times[name] = seconds * 1000;
    return;
  }
  // A quick job runs for about 10 ms at a time, and no job for more than a second in all.
  const auto fitting = [&](double budget, double most) {
    return static_cast<int>(std::clamp(budget / seconds, 1.0, most));
  };
  benchmark::RegisterBenchmark(name.c_str(),
                               [job = cell.row->implementation(*cell.workload)](benchmark::State& state) {
                                 while (state.KeepRunning()) job.run();
                               })
      ->Unit(benchmark::kMillisecond)
      ->Iterations(fitting(0.01, 10'000))
      ->Repetitions(fitting(0.5, 30));
}

}  // namespace

Times least_times(const std::vector<Cell>& cells, const std::vector<std::string>& benchmark_options) {
  // Interleaving spreads a slow moment of the machine over all rows.
  std::vector<std::string> words{"study", "--benchmark_enable_random_interleaving=true"};
  words.insert(words.end(), benchmark_options.begin(), benchmark_options.end());
  std::vector<char*> pointers;
  pointers.reserve(words.size());
  for (std::string& word : words) pointers.push_back(word.data());
  int count = static_cast<int>(pointers.size());
  benchmark::Initialize(&count, pointers.data());
  if (count > 1) throw std::runtime_error(std::string("no such option: ") + pointers[1]);

  LeastTimes reporter;
  for (const Cell& cell : cells) register_cell(cell, reporter.least);
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::ClearRegisteredBenchmarks();
  return reporter.least;
}

}  // namespace study
