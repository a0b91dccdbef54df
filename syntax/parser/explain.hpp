// The messages of the lexer and the parser.
#pragma once

#include <memory>

#include "syntax/diagnostic.hpp"
#include "syntax/parser/grammar.hpp"

namespace pi::detail {

/// The diagnostic for a failure in the declaration, or lone term, that begins at `start`.
Diagnostic explain(const std::shared_ptr<const Source>& source, const Token* start, const Failure& failure,
                   const ParserState& state);

/// The diagnostic for a file whose first token is not `module`. Its code is `bad_encoding` for a binary file.
Diagnostic explain_missing_header(const std::shared_ptr<const Source>& source, const Token& first);

}  // namespace pi::detail
