// A diagnostic as text. All of it is valid UTF-8 without control characters, whatever the source holds,
// and fits a screen of 24 lines.
#pragma once

#include <string>

#include "app/render/style.hpp"
#include "syntax/diagnostic.hpp"

namespace pi::render {

/// "warning" or "error". To a reader, a limit is an error.
std::string_view severity_word(Severity severity);

/// `FILE:LINE:COLUMN: error: MESSAGE`, the source, and the notes.
std::string text(const Diagnostic& diagnostic, const Style& style = {});

/// As the Haskell checkers lay it out: the place on a line of its own, the message, and indented lines.
std::string classic_text(const Diagnostic& diagnostic);

/// The message and the notes, without a final newline: for an editor, which shows the places itself.
std::string explanation(const Diagnostic& diagnostic);

}  // namespace pi::render
