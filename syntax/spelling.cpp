#include "syntax/spelling.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace pi {
namespace {

constexpr std::size_t longest_compared = 64;

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Insertions, deletions, replacements and swaps of neighbours; a change of case is free.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  using Row = std::array<std::size_t, longest_compared + 1>;
  Row before{};
  Row above{};
  Row row{};
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before = above;
    above = row;
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = above[j - 1] + (lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1);
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row[b.size()];
}

}  // namespace

NearestName::NearestName(std::string_view misspelt) : misspelt_(misspelt), distance_(misspelt.size() / 3) {}

void NearestName::consider(std::string_view known) {
  const auto [shorter, longer] = std::minmax({known.size(), misspelt_.size()});
  if (longer > longest_compared || longer - shorter > distance_ || known == misspelt_ || known == "_") return;
  const std::size_t distance = edit_distance(misspelt_, known);
  // Ties go by spelling, so that the answer does not depend on the order of a hash table.
  if (distance < distance_ || (distance == distance_ && (best_.empty() || known < best_))) {
    best_ = known;
    distance_ = distance;
  }
}

}  // namespace pi
