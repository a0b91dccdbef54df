// What a diagnostic says besides its message and its places: terms that differ, a goal, hints.
#pragma once

#include <string>

#include "app/render/style.hpp"
#include "syntax/diagnostic.hpp"

namespace pi::render {

/// Rows such as `  expected: Nat`, each indented and ended; empty if there is nothing to add.
std::string notes(const Diagnostic& diagnostic, const Style& style, std::size_t most_lines);

/// The rows of a goal alone, with nothing left out.
std::string notes(const Goal& goal, const Style& style = {});

}  // namespace pi::render
