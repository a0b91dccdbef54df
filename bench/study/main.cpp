// The normalisation study: checks each implementation's results, times it, and prints the tables.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <map>
#include <rebound/stack.hpp>
#include <set>

#include "workloads.hpp"

/// What `instructions` has callgrind count.
extern "C" [[gnu::noinline]] void study_counted_run(const study::Job& job) {
  job.run();
  benchmark::ClobberMemory();
}

namespace study {
namespace {

constexpr std::string_view usage = R"(Usage: study [--check] [--count ROW]... [--benchmark_...] [FILE.lam]...

Times the normalisers on the given files, or on the study's own terms.

  --check      only check the results, on smaller terms if no file is given
  --count ROW  check that row and run it once more, for callgrind (see bench/study/instructions)
)";

struct Table {
  std::string title;
  std::vector<Row> rows;
  std::vector<const Workload*> columns;
};

std::vector<Table> tables_for(const std::vector<Workload>& workloads) {
  std::vector<Row> techniques = library_rows();
  const auto row = [&](std::string_view name) { return *std::ranges::find(techniques, name, &Row::name); };
  const std::vector<Row> interpreters{{"EvalV", by_evaluation},
                                      {"SubstV", by_eager_substitution},
                                      row("BindV"),
                                      row("EnvV"),
                                      {"ExpSubstV", by_explicit_substitution}};
  std::ranges::copy(rival_rows(), std::back_inserter(techniques));
  std::vector<const Workload*> all;
  std::vector<const Workload*> evaluations;
  for (const Workload& workload : workloads) {
    all.push_back(&workload);
    if (workload.task == Task::eval) evaluations.push_back(&workload);
  }
  return {{"Interpreters (section 2.5)", interpreters, evaluations},
          {"Techniques (Table 1)", techniques, all},
          {"Environments (Table 2)", representation_rows(), all}};
}

std::string cell_name(const std::string& row, const Workload& column) { return row + "/" + column.name; }

/// The job, once its results have been found right.
Job checked(const Row& row, const Workload& workload) {
  Job job = row.implementation(workload);
  if (!std::ranges::equal(job.results(), workload.expected, same)) {
    throw std::runtime_error("wrong result from " + cell_name(row.name, workload));
  }
  return job;
}

/// Keeps the least time of each cell, in milliseconds: on a busy machine, noise only adds.
struct Times : benchmark::BenchmarkReporter {
  std::map<std::string, double> least;

  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      double& time = least.try_emplace(run.run_name.function_name, run.GetAdjustedCPUTime()).first->second;
      time = std::min(time, run.GetAdjustedCPUTime());
    }
  }
};

/// Checks a cell, and has it timed. One that takes seconds is not run again: the time of its check stands.
void register_cell(const Row& row, const Workload& workload, Times& times) {
  double seconds = 0;
  // A thread has free lists of its own, so that a job that fills the heap does not scatter those of the
  // others.
  rebound::run_on_deep_stack([&] {
    const std::clock_t start = std::clock();
    checked(row, workload);
    seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  });
  if (seconds > 1) {
    times.least[cell_name(row.name, workload)] = seconds * 1000;
    return;
  }
  // A quick job runs for about 10 ms at a time, and no job for more than a second in all.
  const auto fitting = [&](double budget, double most) {
    return static_cast<int>(std::clamp(budget / seconds, 1.0, most));
  };
  benchmark::RegisterBenchmark(cell_name(row.name, workload).c_str(),
                               [job = row.implementation(workload)](benchmark::State& state) {
                                 while (state.KeepRunning()) job.run();
                               })
      ->Unit(benchmark::kMillisecond)
      ->Iterations(fitting(0.01, 10'000))
      ->Repetitions(fitting(0.5, 30));
}

/// `value(row, column)` is negative for a cell that was not measured.
template <class Value> void print(const Table& table, std::string_view unit, Value value) {
  if (table.columns.empty()) return;
  std::cout << '\n' << std::left << std::setw(30) << table.title << std::right;
  for (const Workload* column : table.columns) std::cout << ' ' << std::setw(14) << column->name;
  for (const Row& row : table.rows) {
    std::cout << "\n  " << std::left << std::setw(28) << row.name << std::right << std::fixed
              << std::setprecision(3);
    for (const Workload* column : table.columns) {
      if (const double number = value(row.name, *column); number >= 0) {
        std::cout << std::setw(12) << number << unit;
      } else {
        std::cout << std::setw(15) << '-';
      }
    }
  }
  std::cout << '\n';
}

void time_and_print(const std::vector<Table>& tables, Times& times) {
  benchmark::RunSpecifiedBenchmarks(&times);
  const auto time = [&](const std::string& row, const Workload& column) {
    const auto found = times.least.find(cell_name(row, column));
    return found == times.least.end() ? -1 : found->second;
  };
  for (const Table& table : tables) print(table, " ms", time);

  const auto ratio = [&](const std::string& row, const Workload& column) {
    const double over = time(row.substr(0, row.find(' ')), column);
    const double under = time(row.substr(row.rfind(' ') + 1), column);
    return over < 0 || under <= 0 ? -1 : over / under;
  };
  const std::vector<const Workload*>& all = tables.back().columns;
  print({"Derived (target 1.05)",
         {{"EnvGenV / EnvV"}, {"EnvGen / Env"}, {"BindGenV / BindV"}, {"BindGen / Bind"}},
         all},
        " x ", ratio);
  print({"NbE (target 2 on eval, nf)", {{"EnvV / NbE"}}, all}, " x ", ratio);
}

enum class Mode : std::uint8_t { time, check, count };

std::vector<Workload> own_workloads(Mode mode) {
  const Equation equation = mode == Mode::check ? Equation{4, 5, 9} : Equation{6, 37, 17};
  return {arithmetic(Task::eval, equation), arithmetic(Task::nf, equation), random_terms(100)};
}

int run(const std::vector<std::string>& arguments) {
  Mode mode = Mode::time;
  std::vector<std::string> counted;
  std::vector<Workload> workloads;
  for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
    if (*argument == "--check") {
      mode = Mode::check;
    } else if (*argument == "--count" && argument + 1 != arguments.end()) {
      mode = Mode::count;
      counted.push_back(*++argument);
    } else if (argument->starts_with('-')) {
      std::cerr << usage;
      return 2;
    } else {
      workloads.push_back(file_workload(*argument));
    }
  }
  if (workloads.empty()) workloads = own_workloads(mode);

  const std::vector<Table> tables = tables_for(workloads);
  Times times;
  std::set<std::string> seen;
  for (const Table& table : tables) {
    for (const Row& row : table.rows) {
      if (mode == Mode::count && std::ranges::count(counted, row.name) == 0) continue;
      for (const Workload* workload : table.columns) {
        if (!seen.insert(cell_name(row.name, *workload)).second) continue;
        if (mode == Mode::time) register_cell(row, *workload, times);
        if (mode == Mode::check) checked(row, *workload);
        if (mode == Mode::count) {
          study_counted_run(checked(row, *workload));
          std::cout << row.name << ' ' << workload->name << '\n';
        }
      }
    }
  }
  if (seen.empty()) throw std::runtime_error("no row has that name");
  if (mode != Mode::count) std::cout << "All " << seen.size() << " results are right.\n" << std::flush;
  if (mode == Mode::time) time_and_print(tables, times);
  return 0;
}

}  // namespace
}  // namespace study

int main(int argc, char** argv) try {
  // Interleaving spreads a slow moment of the machine over all rows.
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> words(argv, argv + argc);
  words.insert(words.begin() + 1, interleave.data());
  int count = static_cast<int>(words.size());
  benchmark::Initialize(&count, words.data(), [] { std::cout << study::usage; });
  int status = 0;
  rebound::run_on_deep_stack([&] {
    status = study::run({words.begin() + 1, words.begin() + count});
    benchmark::ClearRegisteredBenchmarks();
  });
  return status;
} catch (const std::exception& error) {
  std::cerr << "study: " << error.what() << '\n';
  return 1;
}
