// No result, no time.
#pragma once

#include "implementation.hpp"

namespace study {

inline std::string cell_name(const std::string& row, const Workload& column) {
  return row + "/" + column.name;
}

/// The job, once its results have been found right, and those for true and false equations as well, which
/// no constant answer gets past. It throws `runtime_error` otherwise.
Job checked(const Row& row, const Workload& workload);

}  // namespace study
