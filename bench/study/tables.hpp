// The tables that the study prints.
#pragma once

#include "timing.hpp"

namespace study {

struct Table {
  std::string title;
  std::vector<Row> rows;
  std::vector<const Workload*> columns;
};

/// Prints each table, and then the ratios between rows that pass their arguments alike.
void print(const std::vector<Table>& tables, const Times& times);

}  // namespace study
