// Names for the variables of new branches.
#pragma once

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

/// The patterns with a variable in the place of each `_` field, which hides nothing at `offset`. It is called
/// as the field is declared, or else after its type.
std::vector<std::string> with_named_fields(Analysis& analysis, std::uint32_t offset,
                                           std::vector<std::string> patterns);

}  // namespace pi::lsp
