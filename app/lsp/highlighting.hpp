// Semantic tokens: what to colour as what.
#pragma once

#include <array>

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

inline constexpr auto token_types =
    std::to_array<std::string_view>({"variable", "function", "type", "enumMember", "namespace", "keyword",
                                     "macro", "number", "operator", "comment"});
inline constexpr auto token_modifiers = std::to_array<std::string_view>({"declaration"});

/// Five numbers a token, as the protocol has them: its line and its start, each relative to the token
/// before, its length, its position in `token_types`, and its modifiers as bits.
std::vector<std::uint32_t> semantic_tokens(const Analysis& analysis, Positions positions);

}  // namespace pi::lsp
