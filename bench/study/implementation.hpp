// The implementations that the study compares.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tree.hpp"

namespace study {

enum class Task : std::uint8_t {
  eval,  ///< to a weak head normal form, which is a constant
  nf,    ///< to the normal form
};

struct Workload {
  std::string name;
  Task task;
  std::vector<Tree> terms;
  std::vector<Tree> expected;
};

/// A workload in an implementation's own terms.
struct Job {
  std::function<std::vector<Tree>()> results;
  /// Computes the results and frees them, converting nothing.
  std::function<void()> run;
};

using Implementation = Job (*)(const Workload&);

/// The job of an implementation with static `load`, `unload`, `eval` and, unless it only evaluates, `nf`.
template <class Technique> Job job_of(const Workload& workload) {
  std::vector<decltype(Technique::load({}))> terms;
  terms.reserve(workload.terms.size());
  for (const Tree& tree : workload.terms) terms.push_back(Technique::load(tree));
  auto reduce = Technique::eval;
  if constexpr (requires { Technique::nf; }) {
    if (workload.task == Task::nf) reduce = Technique::nf;
  }
  const auto results = [=] {
    std::vector<Tree> trees;
    trees.reserve(terms.size());
    for (const auto& term : terms) trees.push_back(Technique::unload(reduce(term)));
    return trees;
  };
  return {results, [=] {
            for (const auto& term : terms) reduce(term);
          }};
}

struct Row {
  std::string name;
  Implementation implementation;
};

/// Each file of the study adds its rows. An implementation may stand in several tables.
std::vector<Row> library_rows();
std::vector<Row> representation_rows();
std::vector<Row> rival_rows();

Job by_evaluation(const Workload& workload);
Job by_eager_substitution(const Workload& workload);
Job by_explicit_substitution(const Workload& workload);

}  // namespace study
