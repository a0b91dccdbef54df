#include "app/cli/statistics.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/platform/platform.hpp"
#include "app/render/excerpt.hpp"
#include "app/system/memory_meter.hpp"

namespace pi::app {
namespace {

void add(Cost& sum, const Cost& more) {
  sum.time += more.time;
  sum.allocated_bytes += more.allocated_bytes;
}

std::string_view title_of(Phase phase) {
  return phase == Phase::parsing          ? "parsing"
         : phase == Phase::scope_checking ? "scope checking"
                                          : "type checking";
}

std::string table_row(const Cost& cost, std::string_view steps, std::string_view title) {
  return fmt::format("{:>10.3f} {:>12} {:>13}  {}\n", cost.time.count() * 1000, steps, cost.allocated_bytes,
                     title);
}

std::string table_head(std::string_view steps, std::string_view title) {
  return fmt::format("{:>10} {:>12} {:>13}  {}\n", "time (ms)", steps, "bytes", title);
}

}  // namespace

Stopwatch::Stopwatch() : time_(std::chrono::steady_clock::now()), bytes_(allocated_bytes()) {}

void Stopwatch::lap() {
  const auto time = std::chrono::steady_clock::now();
  const std::size_t bytes = allocated_bytes();
  const Cost cost{time - std::exchange(time_, time), bytes - std::exchange(bytes_, bytes)};
  add(statistics_.phases[static_cast<std::size_t>(phase_)], cost);
  add(statistics_.total, cost);
  if (declaration_ != nullptr) add(declaration_->cost, cost);
}

void Stopwatch::begin_phase(Phase phase) {
  lap();
  phase_ = phase;
}

void Stopwatch::begin_declaration(const Location& name) {
  lap();
  std::vector<DeclarationCost>& declarations = statistics_.declarations;
  const std::string_view text = name.source->text(name.span);
  const std::size_t position =
      text.empty() ? declarations.size()
                   : positions_.try_emplace({name.source.get(), text}, declarations.size()).first->second;
  if (position == declarations.size()) declarations.push_back({name});
  declaration_ = &declarations[position];
  bytes_ = allocated_bytes();  // keeping these records is no cost of the check
}

void Stopwatch::end_declaration(std::uint64_t steps) {
  lap();
  std::exchange(declaration_, nullptr)->steps += steps;
}

Statistics Stopwatch::finish() {
  lap();
  statistics_.peak_bytes = platform::peak_bytes();
  std::ranges::stable_sort(statistics_.declarations, std::greater(),
                           [](const DeclarationCost& declaration) { return declaration.cost.time; });
  return std::move(statistics_);
}

std::string_view name_of(const DeclarationCost& declaration) {
  const std::string_view text = declaration.name.source->text(declaration.name.span);
  return text.empty() ? "_" : text;
}

std::string tabulate(const Statistics& statistics) {
  constexpr std::size_t most_rows = 30;
  constexpr std::uint32_t longest_name = 60;
  std::string table = table_head("steps", "declaration");
  DeclarationCost rest;
  std::size_t rows = 0;
  for (const DeclarationCost& declaration : statistics.declarations) {
    if (++rows > most_rows) {
      add(rest.cost, declaration.cost);
      rest.steps += declaration.steps;
      continue;
    }
    table += table_row(declaration.cost, std::to_string(declaration.steps),
                       fmt::format("{} ({})", render::one_line(name_of(declaration), longest_name),
                                   render::place(declaration.name)));
  }
  if (rows > most_rows)
    table += table_row(rest.cost, std::to_string(rest.steps), fmt::format("and {} more", rows - most_rows));
  table += '\n' + table_head("", "phase");
  for (const Phase phase : all_phases) table += table_row(statistics.of(phase), "", title_of(phase));
  table += table_row(statistics.total, "", "total");
  return table + fmt::format("{:>37}  peak memory\n", statistics.peak_bytes);
}

}  // namespace pi::app
