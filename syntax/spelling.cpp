#include "syntax/spelling.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>

namespace pi {
namespace {

constexpr std::size_t longest_compared = 64;

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Insertions, deletions, replacements and swaps of neighbours; a change of case is free. Past `most`, any
/// larger number.
std::size_t edit_distance(std::string_view a, std::string_view b, std::size_t most) {
  const auto common = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(common);
  b.remove_prefix(common);
  using Row = std::array<std::uint8_t, longest_compared + 1>;
  std::array<Row, 3> rows{};
  std::iota(rows[0].begin(), rows[0].begin() + b.size() + 1, 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    Row& row = rows[i % 3];
    const Row& above = rows[(i + 2) % 3];
    const Row& before = rows[(i + 1) % 3];
    int least = row[0] = static_cast<std::uint8_t>(i);
    for (std::size_t j = 1; j <= b.size(); ++j) {
      int best = std::min(
          {above[j] + 1, row[j - 1] + 1, above[j - 1] + (lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = std::min(best, before[j - 2] + 1);
      row[j] = static_cast<std::uint8_t>(best);
      least = std::min(least, best);
    }
    if (std::cmp_greater(least, most)) return most + 1;
  }
  return rows[a.size() % 3][b.size()];
}

}  // namespace

NearestName::NearestName(std::string_view misspelt) : misspelt_(misspelt), distance_(misspelt.size() / 3) {}

void NearestName::consider(std::string_view known) {
  const auto [shorter, longer] = std::minmax({known.size(), misspelt_.size()});
  if (longer > longest_compared || longer - shorter > distance_ || known == misspelt_ || known == "_") return;
  const std::size_t distance = edit_distance(misspelt_, known, distance_);
  // Ties go by spelling, so that the answer does not depend on the order of a hash table.
  if (distance < distance_ || (distance == distance_ && (best_.empty() || known < best_))) {
    best_ = known;
    distance_ = distance;
  }
}

}  // namespace pi
