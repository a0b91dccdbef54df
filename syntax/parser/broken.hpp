// What a declaration that does not parse would have declared.
#pragma once

#include "syntax/parser/tree_builder.hpp"

namespace pi::detail {

named::Declaration broken_declaration(const Source& source, Match match, Span comment, Arena& arena);

}  // namespace pi::detail
