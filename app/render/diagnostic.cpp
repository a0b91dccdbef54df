#include "app/render/diagnostic.hpp"

#include <fmt/core.h>

#include "app/render/excerpt.hpp"
#include "app/render/notes.hpp"

namespace pi::render {
namespace {

std::string message_of(const Diagnostic& diagnostic) {
  constexpr std::uint32_t most_columns = 400;
  return one_line(diagnostic.message, most_columns);
}

}  // namespace

std::string_view severity_word(Severity severity) {
  return severity == Severity::warning ? "warning" : "error";
}

std::string text(const Diagnostic& diagnostic, const Style& style) {
  const Ink ink = diagnostic.severity == Severity::warning ? Ink::warning : Ink::error;
  return fmt::format("{} {} {}\n{}{}", style.paint(Ink::emphasis, place(diagnostic.location) + ':'),
                     style.paint(ink, fmt::format("{}:", severity_word(diagnostic.severity))),
                     style.paint(Ink::emphasis, message_of(diagnostic)),
                     excerpt(diagnostic.location, ink, diagnostic.labels, style), notes(diagnostic, style));
}

std::string classic_text(const Diagnostic& diagnostic) {
  std::string shown =
      fmt::format("{}{}:\n{}\n{}", diagnostic.severity == Severity::warning ? "warning: " : "",
                  place(diagnostic.location), message_of(diagnostic), notes(diagnostic));
  for (const Label& label : diagnostic.labels) {
    const Source& source = *label.location.source;
    shown += fmt::format("  line {} of {}: {}\n", source.position(label.location.span.begin).line,
                         one_line(source.name()), one_line(label.text));
  }
  return shown;
}

std::string explanation(const Diagnostic& diagnostic) {
  std::string shown = message_of(diagnostic) + '\n' + notes(diagnostic);
  shown.pop_back();
  return shown;
}

}  // namespace pi::render
