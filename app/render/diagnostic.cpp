#include "app/render/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/render/excerpt.hpp"
#include "app/render/notes.hpp"

namespace pi::render {
namespace {

std::string message_of(const Diagnostic& diagnostic) {
  constexpr std::uint32_t most_columns = 400;
  return one_line(diagnostic.message, most_columns);
}

constexpr std::size_t screen_height = 24;

std::span<const Label> first_labels(const Diagnostic& diagnostic) {
  constexpr std::size_t most_labels = 3;
  return std::span(diagnostic.labels).first(std::min(diagnostic.labels.size(), most_labels));
}

/// The lines that `others`, which has no colour, leaves for the notes.
std::size_t room_beside(std::string_view others, const Style& style) {
  // On a narrow screen the notes keep these, even if the lines around them wrap.
  constexpr std::size_t fewest_lines = 8;
  return screen_height - std::min(height_of(others, style.width), screen_height - fewest_lines);
}

std::string heading(const Diagnostic& diagnostic, const Style& style, Extent extent) {
  const Ink ink = diagnostic.severity == Severity::warning ? Ink::warning : Ink::error;
  const std::span labels = extent == Extent::both_ends ? diagnostic.labels : first_labels(diagnostic);
  return fmt::format("{} {} {}\n{}", style.paint(Ink::emphasis, place(diagnostic.location) + ':'),
                     style.paint(ink, fmt::format("{}:", severity_word(diagnostic.severity))),
                     style.paint(Ink::emphasis, message_of(diagnostic)),
                     excerpt(diagnostic.location, ink, labels, style, extent));
}

}  // namespace

std::string_view severity_word(Severity severity) {
  return severity == Severity::warning ? "warning" : "error";
}

std::string text(const Diagnostic& diagnostic, const Style& style) {
  const Style plain{.width = style.width};
  Extent extent = Extent::both_ends;
  std::string above = heading(diagnostic, plain, extent);
  if (const std::size_t height = height_of(above, style.width);
      height > screen_height / 2 &&
      height + height_of(notes(diagnostic, plain, screen_height), style.width) > screen_height)
    above = heading(diagnostic, plain, extent = Extent::first_line);
  const std::string below = notes(diagnostic, style, room_beside(above, style));
  return (style.colour != Colour::none ? heading(diagnostic, style, extent) : above) + below;
}

std::string classic_text(const Diagnostic& diagnostic) {
  const std::string above =
      fmt::format("{}{}:\n{}\n", diagnostic.severity == Severity::warning ? "warning: " : "",
                  place(diagnostic.location), message_of(diagnostic));
  std::string below;
  for (const Label& label : first_labels(diagnostic)) {
    const Source& source = *label.location.source;
    below += fmt::format("  line {} of {}: {}\n", source.position(label.location.span.begin).line,
                         one_line(source.name()), one_line(label.text));
  }
  return above + notes(diagnostic, {}, room_beside(above + below, {})) + below;
}

std::string explanation(const Diagnostic& diagnostic) {
  std::string shown = message_of(diagnostic) + '\n';
  shown += notes(diagnostic, {}, room_beside(shown, {}));
  shown.pop_back();
  return shown;
}

}  // namespace pi::render
