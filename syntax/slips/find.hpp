// The parser's ways to ask for a slip. Each takes the tokens from `start` on, which do not parse at `misfit`.
#pragma once

#include "syntax/slips.hpp"
#include "syntax/token.hpp"

namespace pi::slips {

std::optional<Diagnostic> in_misfit(const std::shared_ptr<const Source>& source, const Token* start,
                                    const Token* misfit, std::string_view expected);

/// For a `line` that starts where declarations do, if it was meant as part of the one at `start`.
/// A line that follows an empty one never was.
std::optional<Diagnostic> in_runaway_line(const std::shared_ptr<const Source>& source, const Token* start,
                                          const Token* line);

}  // namespace pi::slips
