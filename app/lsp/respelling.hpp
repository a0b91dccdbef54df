// Changing the length of names without changing what the layout means.
#pragma once

#include "app/lsp/edits.hpp"

namespace pi::lsp {

/// Writes `name` at each of `spans`, which are in order. Where that moves the first item of a block, the
/// block's later lines move with it. The edits are in order too.
std::vector<Edit> respelled(const Outline& outline, std::span<const Span> spans, const std::string& name);

std::string with_edits(std::string_view text, std::span<const Edit> edits);

}  // namespace pi::lsp
