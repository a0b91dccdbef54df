// The normalisation study: checks each implementation's results, times it, and prints the tables.
#include <algorithm>
#include <iostream>
#include <rebound/stack.hpp>
#include <set>

#include "check.hpp"
#include "tables.hpp"
#include "workloads.hpp"

/// What `instructions` has callgrind count.
extern "C" [[gnu::noinline]] void study_counted_run(const study::Job& job) {
  job.run();
  asm volatile("" ::: "memory");  // keeps the call from becoming a jump
}

namespace study {
namespace {

constexpr std::string_view usage = R"(Usage: study [--check] [--count ROW]... [--benchmark_...] [FILE.lam]...

Times the normalisers on the given files, or on the study's own terms.

  --check      only check the results, on smaller terms if no file is given
  --count ROW  check that row and run it once more, for callgrind (see bench/study/instructions)
)";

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

enum class Mode : std::uint8_t { time, check, count };

std::vector<Workload> own_workloads(Mode mode) {
  const Equation equation = mode == Mode::check ? Equation{4, 5, 9} : Equation{6, 37, 17};
  return {arithmetic(Task::eval, equation), arithmetic(Task::nf, equation), random_terms(100)};
}

int run(const std::vector<std::string>& arguments) {
  Mode mode = Mode::time;
  std::vector<std::string> counted;
  std::vector<std::string> benchmark_options;
  std::vector<Workload> workloads;
  for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
    if (*argument == "--check") {
      mode = Mode::check;
    } else if (*argument == "--count" && argument + 1 != arguments.end()) {
      mode = Mode::count;
      counted.push_back(*++argument);
    } else if (argument->starts_with("--benchmark_")) {
      benchmark_options.push_back(*argument);
    } else if (*argument == "--help") {
      std::cout << usage;
      return 0;
    } else if (argument->starts_with('-')) {
      std::cerr << usage;
      return 2;
    } else {
      workloads.push_back(file_workload(*argument));
    }
  }
  if (workloads.empty()) workloads = own_workloads(mode);

  const std::vector<Table> tables = tables_for(workloads);
  std::vector<Cell> timed;
  std::set<std::string> seen;
  for (const Table& table : tables) {
    for (const Row& row : table.rows) {
      if (mode == Mode::count && std::ranges::count(counted, row.name) == 0) continue;
      for (const Workload* workload : table.columns) {
        if (!seen.insert(cell_name(row.name, *workload)).second) continue;
        if (mode == Mode::time) timed.push_back({&row, workload});
        if (mode == Mode::check) checked(row, *workload);
        if (mode == Mode::count) {
          study_counted_run(checked(row, *workload));
          std::cout << row.name << ' ' << workload->name << '\n';
        }
      }
    }
  }
  if (seen.empty()) throw std::runtime_error("no row has that name");
  const Times times = mode == Mode::time ? least_times(timed, benchmark_options) : Times();
  if (mode != Mode::count) std::cout << "All " << seen.size() << " results are right.\n";
  if (mode == Mode::time) print(tables, times);
  return 0;
}

}  // namespace
}  // namespace study

int main(int argc, char** argv) try {
  int status = 0;
  rebound::run_on_deep_stack([&] { status = study::run({argv + 1, argv + argc}); });
  return status;
} catch (const std::exception& error) {
  std::cerr << "study: " << error.what() << '\n';
  return 1;
}
