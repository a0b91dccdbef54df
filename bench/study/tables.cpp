#include "tables.hpp"

#include <iomanip>
#include <iostream>

#include "check.hpp"

namespace study {
namespace {

/// `value(row, column)` is negative for a cell that was not measured.
template <class Value> void print_table(const Table& table, std::string_view unit, Value value) {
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

}  // namespace

void print(const std::vector<Table>& tables, const Times& times) {
  const auto time = [&](const std::string& row, const Workload& column) {
    const auto found = times.find(cell_name(row, column));
    return found == times.end() ? -1 : found->second;
  };
  for (const Table& table : tables) print_table(table, " ms", time);

  const auto ratio = [&](const std::string& row, const Workload& column) {
    const double over = time(row.substr(0, row.find(' ')), column);
    const double under = time(row.substr(row.rfind(' ') + 1), column);
    return over < 0 || under <= 0 ? -1 : over / under;
  };
  const auto compare = [&](const char* title, std::vector<Row> rows) {
    print_table({title, std::move(rows), tables.back().columns}, " x ", ratio);
  };
  compare("Derived against by hand",
          {{"EnvGenV / EnvV"}, {"EnvGen / Env"}, {"BindGenV / BindV"}, {"BindGen / Bind"}});
  // The rivals share the normaliser of the Bind rows.
  compare("By need",
          {{"BoundV / BindV"}, {"FoilV / BindV"}, {"UnboundV / BindV"}, {"BindV / EnvV"}, {"EnvV / NbE"}});
  compare("By name", {{"Bound / Bind"}, {"Foil / Bind"}, {"Unbound / Bind"}, {"Bind / Env"}});
}

}  // namespace study
