#include "typecheck/slips/savepoint.hpp"

#include <algorithm>

namespace pi {

void Savepoint::revise(std::vector<Diagnostic> revised) const {
  boost::unordered_flat_set<std::uint32_t> shown;
  checker_.diagnostics.resize(diagnostics_);
  checker_.reported_errors = errors_;
  for (Diagnostic& diagnostic : revised) {
    if (diagnostic.code == Code::hole) shown.insert(diagnostic.location.span.begin);
    checker_.report(std::move(diagnostic));
  }
  std::vector<Hole>& holes = checker_.module->holes;
  const auto is_left_out = [&](const Hole& hole) { return !shown.contains(hole.location.span.begin); };
  holes.resize(holes.size() - std::ranges::remove_if(std::span(holes).subspan(holes_), is_left_out).size());
}

}  // namespace pi
