// The changes that the checker can offer to make.
#pragma once

#include "app/lsp/analysis.hpp"
#include "app/lsp/edits.hpp"

namespace pi::lsp {

struct Action {
  std::string title;
  Edit edit;
  /// The error that it mends, if it is a repair and not a step in filling a hole.
  const Diagnostic* mends = nullptr;
};

/// Those for the errors and the holes that `selection` touches.
std::vector<Action> actions_at(Analysis& analysis, Span selection);

}  // namespace pi::lsp
