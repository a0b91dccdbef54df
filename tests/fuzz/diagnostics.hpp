// What every diagnostic promises, whatever the input.
#pragma once

#include <span>

#include "app/render/diagnostic.hpp"
#include "syntax/text.hpp"
#include "tests/fuzz/targets.hpp"

namespace pi::fuzz {

inline void require_inside_source(const Location& location, std::string_view message) {
  require(location.source != nullptr, "a location has a source", message);
  require(location.span.begin <= location.span.end && location.span.end <= location.source->text().size(),
          "a span lies in its source", message);
  require(location.source->position(location.span.begin).line <= location.source->line_count(),
          "a span starts on a line of its source", message);
}

inline void require_well_formed(std::span<const Diagnostic> diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string& message = diagnostic.message;
    require(!message.empty() && message.find('\n') == std::string::npos, "a message is one line", message);
    require_inside_source(diagnostic.location, message);
    for (const Label& label : diagnostic.labels) require_inside_source(label.location, message);
    for (const std::string& text :
         {render::text(diagnostic), render::classic_text(diagnostic), render::explanation(diagnostic)}) {
      require(printable(text) == text, "a report is UTF-8 without control characters", text);
    }
  }
}

}  // namespace pi::fuzz
