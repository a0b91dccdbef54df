// The cycles of a directed graph.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace pi::kernel {

using Arrow = std::pair<std::uint32_t, std::uint32_t>;

struct Components {
  /// For each node. Two share a number if each reaches the other, and no arrow leads to a higher number.
  std::vector<std::uint32_t> number;
  std::uint32_t count = 0;
};

Components components_of(std::size_t nodes, const std::vector<Arrow>& arrows);

}  // namespace pi::kernel
