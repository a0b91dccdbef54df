// What to say of the name, the hole or the `_` under the cursor.
#pragma once

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

struct Hover {
  Span span;
  std::string code;
  std::string prose;
};

std::optional<Hover> hover_at(const Project& project, const Outline& outline, std::uint32_t offset,
                              const ShouldGoOn& should_go_on);

}  // namespace pi::lsp
