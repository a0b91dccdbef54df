#include "typecheck/kernel/components.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <numeric>

namespace pi::kernel {

Components components_of(std::size_t nodes, const std::vector<Arrow>& arrows) {
  Components result{std::vector<std::uint32_t>(nodes), static_cast<std::uint32_t>(nodes)};
  if (arrows.empty()) {
    std::iota(result.number.begin(), result.number.end(), 0);
    return result;
  }
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass, arrows.begin(),
                                                   arrows.end(), nodes);
  result.count = boost::strong_components(
      graph, boost::make_iterator_property_map(result.number.begin(), get(boost::vertex_index, graph)));
  return result;
}

}  // namespace pi::kernel
