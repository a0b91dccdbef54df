#include "app/render/excerpt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "syntax/text.hpp"

namespace pi::render {
namespace {

constexpr std::string_view ellipsis = "...";

/// The part of a span that is on one line.
struct Underline {
  std::uint32_t line;
  std::uint32_t begin;  ///< a column
  std::uint32_t end;
  Ink ink;
  std::string_view caption;
};

/// A long span is shown by its first two lines and its last.
void add_underlines(std::vector<Underline>& underlines, const Location& location, Ink ink,
                    std::string_view caption, Extent extent) {
  constexpr std::uint32_t most_lines = 4;
  const Source& source = *location.source;
  const Span span = location.span;
  const std::uint32_t first = source.position(span.begin).line;
  const std::uint32_t last =
      span.end > span.begin && extent == Extent::both_ends ? source.position(span.end - 1).line : first;
  for (std::uint32_t number = first; number <= last; ++number) {
    if (last - first >= most_lines && number == first + 2) number = last;
    const Span line = source.line(number);
    const std::size_t indent = source.text(line).find_first_not_of(" \t");
    if (number != first && number != last && indent == std::string_view::npos) continue;
    const auto first_word = static_cast<std::uint32_t>(indent == std::string_view::npos ? 0 : indent);
    const std::uint32_t begin = number == first ? span.begin : line.begin + first_word;
    const std::uint32_t column = column_after(source.text({line.begin, begin}));
    const std::uint32_t end =
        column_after(source.text({begin, std::clamp(span.end, begin, line.end)}), column);
    underlines.push_back({number, column, std::max(end, column + 1), ink, number == last ? caption : ""});
  }
}

/// The columns of a line that are shown.
struct Window {
  std::uint32_t begin;
  std::uint32_t end;

  bool holds(const Underline& underline) const { return underline.begin >= begin && underline.end <= end; }
  std::size_t offset_of(std::uint32_t column) const {
    return column - begin + (begin > 1 ? ellipsis.size() : 0);
  }
};

Window window_for(const Underline& underline, std::uint32_t width) {
  const std::uint32_t lead = width / 4;
  if (underline.end <= width + 1 || underline.begin <= lead + ellipsis.size()) return {1, width + 1};
  const std::uint32_t begin = underline.begin - lead;
  return {begin, begin + width - static_cast<std::uint32_t>(ellipsis.size())};
}

/// Tabs become spaces, since the margin moves the tab stops.
std::string seen_through(Window window, std::string_view line) {
  const std::size_t most_bytes = std::size_t{8} * (window.end - window.begin);  // accents take no columns
  std::string shown(window.begin > 1 ? ellipsis : "");
  for (std::uint32_t column = 1; !line.empty();) {
    const std::string_view character = line.substr(0, first_character(line).size);
    const std::uint32_t next = column_after(character, column);
    if (next > window.end || shown.size() > most_bytes) return shown.append(ellipsis);
    if (column >= window.begin && character != "\t") {
      shown += printable(character);
    } else if (next > window.begin) {
      shown.append(next - std::max(column, window.begin), ' ');
    }
    column = next;
    line.remove_prefix(character.size());
  }
  shown.erase(shown.find_last_not_of(' ') + 1);
  return shown;
}

class Excerpt {
 public:
  Excerpt(const Style& style, std::uint32_t last_line)
      : style_(style), digits_(std::max<std::uint32_t>(3, std::to_string(last_line).size() + 1)) {}

  void add_heading(const Location& location) {
    text_ += fmt::format("{:{}}{} {}\n", "", digits_ - 1, style_.paint(Ink::margin, "-->"), place(location));
  }

  void add_lines(const Source& source, std::vector<Underline> underlines) {
    constexpr std::uint32_t narrowest = 40;
    constexpr std::uint32_t decoration = 6;  // the bar of the margin, and an ellipsis
    const std::uint32_t width = std::max(style_.width, narrowest) - digits_ - decoration;
    std::ranges::stable_sort(underlines, {},
                             [](const Underline& it) { return std::pair(it.line, it.begin); });
    std::uint32_t previous = 0;
    Window window{};
    for (const Underline& underline : underlines) {
      if (previous != 0 && underline.line == previous + 2) {
        add_line(source, previous + 1, {1, width + 1});
      } else if (previous != 0 && underline.line > previous + 2) {
        add_row(ellipsis, "");
      }
      if (underline.line != previous || !window.holds(underline)) {
        window = window_for(underline, width);
        add_line(source, underline.line, window);
      }
      previous = underline.line;
      std::string marks(std::min(underline.end, window.end) - underline.begin,
                        underline.ink == Ink::margin ? '-' : '^');
      if (!underline.caption.empty()) marks += " " + one_line(underline.caption, style_.width);
      add_row("", std::string(window.offset_of(underline.begin), ' ') + style_.paint(underline.ink, marks));
    }
  }

  std::string take() { return std::move(text_); }

 private:
  void add_line(const Source& source, std::uint32_t number, Window window) {
    add_row(std::to_string(number), seen_through(window, source.text(source.line(number))));
  }

  void add_row(std::string_view number, std::string_view row) {
    text_ += style_.paint(Ink::margin, fmt::format("{:>{}} |", number, digits_));
    text_ += fmt::format("{}{}\n", row.empty() ? "" : " ", row);
  }

  const Style& style_;
  std::uint32_t digits_;
  std::string text_;
};

std::uint32_t last_line_of(const Location& location) {
  return location.source->position(location.span.end).line;
}

}  // namespace

std::string place(const Location& location) {
  const Position position = location.source->position(location.span.begin);
  return fmt::format("{}:{}:{}", one_line(location.source->name(), UINT32_MAX), position.line,
                     position.column);
}

std::string excerpt(const Location& location, Ink ink, std::span<const Label> labels, const Style& style,
                    Extent extent) {
  std::uint32_t last_line = last_line_of(location);
  std::vector<Underline> here;
  if (!location.source->text().empty()) add_underlines(here, location, ink, "", extent);
  for (const Label& label : labels) {
    last_line = std::max(last_line, last_line_of(label.location));
    if (label.location.source == location.source)
      add_underlines(here, label.location, Ink::margin, label.text, extent);
  }
  Excerpt shown(style, last_line);
  shown.add_lines(*location.source, std::move(here));
  for (const Label& label : labels) {
    if (label.location.source == location.source) continue;
    std::vector<Underline> elsewhere;
    add_underlines(elsewhere, label.location, Ink::margin, label.text, extent);
    shown.add_heading(label.location);
    shown.add_lines(*label.location.source, std::move(elsewhere));
  }
  return shown.take();
}

}  // namespace pi::render
