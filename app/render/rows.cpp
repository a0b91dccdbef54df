#include "app/render/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "syntax/text.hpp"

namespace pi::render {
namespace {

constexpr std::size_t caption_width = 11;

std::string captioned(const Style& style, std::string_view caption, std::string_view line, Part marked = {}) {
  constexpr std::uint32_t most_columns = 400;
  const std::string margin = caption.empty() ? "" : fmt::format("{}:", caption);
  std::string text = fmt::format("{:{}}{} {}\n", "", caption_width - margin.size(),
                                 style.paint(Ink::emphasis, margin), one_line(line, most_columns));
  const std::uint32_t begin = column_after(line.substr(0, marked.begin));
  const std::uint32_t end = std::min(column_after(line.substr(0, marked.end)), most_columns);
  if (begin >= end) return text;
  return text + std::string(caption_width + begin, ' ') +
         style.paint(Ink::error, std::string(end - begin, '^')) + '\n';
}

/// At most so many lines of `text`: its first ones, or the first and those from the mark on.
std::string abridged(const Style& style, std::string_view caption, std::string_view text, Part marked,
                     std::size_t most_lines) {
  std::vector<Part> lines;
  for (std::size_t begin = 0; begin <= text.size(); begin = lines.back().end + 1)
    lines.push_back({begin, std::min(text.find('\n', begin), text.size())});
  const auto marked_line = static_cast<std::size_t>(
      std::ranges::count_if(lines, [&](Part line) { return line.end < marked.begin; }));
  const std::size_t last = std::min(std::max(most_lines - 1, marked_line), lines.size() - 1);
  const std::size_t skipped = last - std::min(last, most_lines - 1);
  const auto is_shown = [&](std::size_t i) {
    return i <= last && (i > skipped || i == last || (i == 0 && most_lines > 1));
  };
  std::string shown;
  for (std::size_t i = 0; i <= last; ++i) {
    if (!is_shown(i)) continue;
    auto [begin, end] = lines[i];
    const std::size_t first_word = std::min(text.find_first_not_of(' ', begin), end);
    const std::string_view before = shown.empty() && i > 0 ? "... " : "";
    const std::string_view after = i + 1 < lines.size() && !is_shown(i + 1) ? " ..." : "";
    if (!before.empty()) begin = first_word;
    const auto in_line = [&, begin = begin, end = end](std::size_t offset) {
      return before.size() + std::clamp(offset, first_word, end) - begin;
    };
    shown += captioned(style, std::exchange(caption, ""),
                       fmt::format("{}{}{}", before, text.substr(begin, end - begin), after),
                       {in_line(marked.begin), in_line(marked.end)});
  }
  return shown;
}

}  // namespace

void Rows::add(std::string_view caption, std::string_view text, Part marked, Worth worth) {
  rows_.push_back({std::string(caption), std::string(text), marked, worth});
}

void Rows::add_remark(std::string_view text) {
  rows_.push_back({.text = std::string(text), .worth = Worth::prose, .is_remark = true});
}

std::vector<bool> Rows::dropped(std::size_t count) const {
  std::vector<bool> is_dropped(rows_.size());
  for (const Worth worth : {Worth::aside, Worth::relevant}) {
    for (std::size_t i = 0; i < rows_.size() && count > 0; ++i) {
      if (rows_[i].worth != worth) continue;
      is_dropped[i] = true;
      --count;
    }
  }
  return is_dropped;
}

std::string Rows::shown(const Style& style, Cut cut) const {
  const std::vector<bool> is_dropped = dropped(cut.dropped_rows);
  std::string text;
  std::string_view caption;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    if (!row.caption.empty()) caption = row.caption;
    if (row.is_remark) {
      text += fmt::format("  {}\n", row.text);
    } else if (!is_dropped[i]) {
      text += abridged(style, std::exchange(caption, ""), row.text, row.marked,
                       row.worth == Worth::prose ? SIZE_MAX : cut.lines_a_row);
    }
  }
  if (cut.dropped_rows == 0) return text;
  return text + fmt::format("  and {} more: the REPL's :goal and --format json show all\n",
                            counted(cut.dropped_rows, "row"));
}

std::string Rows::lay_out(const Style& style, std::size_t most_lines) const {
  if (most_lines == SIZE_MAX) return shown(style, {});
  if (std::string whole = shown({}, {most_lines}); height_of(whole, style.width) <= most_lines)
    return style.colour != Colour::none ? shown(style, {most_lines}) : whole;
  const auto fits = [&](Cut cut) { return height_of(shown({}, cut), style.width) <= most_lines; };
  const auto rows_up_to = [&](Worth worth) {
    return static_cast<std::size_t>(
        std::ranges::count_if(rows_, [&](const Row& it) { return it.worth <= worth; }));
  };
  // Terms lose their last lines first, but keep a few for as long as an aside can go in their place.
  constexpr std::size_t few_lines = 4;
  Cut cut{most_lines};
  while (!fits(cut) && cut.lines_a_row > 1) {
    const std::size_t droppable = cut.lines_a_row > few_lines ? 0 : rows_up_to(Worth::aside);
    if (fits({cut.lines_a_row, droppable})) break;
    --cut.lines_a_row;
  }
  if (!fits(cut)) {
    const std::size_t most = rows_up_to(Worth::relevant);
    const auto counts = std::views::iota(std::min<std::size_t>(1, most), most + 1);
    cut.dropped_rows = *std::ranges::partition_point(
        counts, [&](std::size_t count) { return count < most && !fits({cut.lines_a_row, count}); });
  }
  std::string text = shown(style, cut);
  if (static_cast<std::size_t>(std::ranges::count(text, '\n')) <= most_lines) return text;
  std::size_t end = 0;
  for (std::size_t line = 1; line < most_lines; ++line) end = text.find('\n', end) + 1;
  return text.substr(0, end) + captioned(style, "", "...");
}

}  // namespace pi::render
