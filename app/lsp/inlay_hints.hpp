// The arguments that inference has inserted, where they would be written.
#pragma once

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

struct InlayHint {
  std::uint32_t offset;
  std::string label;
};

/// In order of position.
std::vector<InlayHint> inlay_hints(const Project& project, const Outline& outline, Span in_view,
                                   const ShouldGoOn& should_go_on);

}  // namespace pi::lsp
