// The pragmas `{-# DIALECT name #-}` and `{-# SAFE #-}`, and comments that were meant to be one.
#pragma once

#include <span>

#include "syntax/parse.hpp"

namespace pi::detail {

enum class Text : std::uint8_t { file, repl_entry };

/// Notes in `module` what its pragmas choose. Those that count come before the offset `first_token`.
void read_pragmas(const ParseRequest& request, Text text, std::span<const Span> comments,
                  std::uint32_t first_token, named::Module& module);

}  // namespace pi::detail
