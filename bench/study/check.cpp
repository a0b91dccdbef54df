#include "check.hpp"

#include <algorithm>
#include <stdexcept>

#include "workloads.hpp"

namespace study {

Job checked(const Row& row, const Workload& workload) {
  const auto checked_on = [&](const Workload& terms) {
    Job job = row.implementation(terms);
    if (!std::ranges::equal(job.results(), terms.expected, same))
      throw std::runtime_error("wrong result from " + cell_name(row.name, workload));
    return job;
  };
  for (const unsigned remainder : {2, 3, 4}) checked_on(arithmetic(workload.task, {3, 2, remainder}));
  return checked_on(workload);
}

}  // namespace study
