// In place of timing.cpp where Google Benchmark is missing, so that the results can still be checked.
#include <stdexcept>

#include "timing.hpp"

namespace study {

Times least_times(const std::vector<Cell>&, const std::vector<std::string>&) {
  throw std::runtime_error("timing needs Google Benchmark: install it and configure again, or use --check");
}

}  // namespace study
