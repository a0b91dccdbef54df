#include "syntax/printer/document.hpp"

#include <algorithm>

#include "syntax/text.hpp"

namespace pi::detail {

Document::Document(int width) : width_(std::max(width, 1)), max_indent_(std::clamp(width / 5 * 3, 8, 60)) {}

void Document::text(std::string_view text) {
  text_ += text;
  position_ += column_after(text) - 1;
}

void Document::mark(Kind kind, std::int64_t width) {
  marks_.push_back(
      {kind, static_cast<std::uint8_t>(std::min(indent_, max_indent_)), text_.size(), position_});
  position_ += width;
}

void Document::line() { mark(Kind::line, 1); }
void Document::line_if_needed() { mark(Kind::line_if_needed, 1); }
void Document::new_line() { mark(Kind::new_line, width_ + 1); }

/// For each mark that has a choice to make, the room that it takes to stay on the line.
std::vector<std::int64_t> Document::widths_needed() const {
  std::vector<std::int64_t> needed(marks_.size());
  std::int64_t next_break = position_;
  // For each enclosing group: the first break after it, and the first that is its own or after it.
  struct Stops {
    std::int64_t after;
    std::int64_t own;
  };
  std::vector<Stops> groups{{position_, position_}};
  for (std::size_t index = marks_.size(); index-- > 0;) {
    const Mark& mark = marks_[index];
    if (mark.kind == Kind::close) {
      groups.push_back({next_break, next_break});
    } else if (mark.kind == Kind::open) {
      needed[index] = groups.back().after - mark.position;
      groups.pop_back();
    } else {
      needed[index] = groups.back().own - mark.position;
      next_break = groups.back().own = mark.position;
    }
  }
  return needed;
}

std::string Document::render() const {
  const std::vector<std::int64_t> needed = widths_needed();
  std::string result;
  std::size_t copied = 0;
  std::int64_t line_origin = 0;  // the position that falls in the first column of the current line
  std::size_t flat_groups = 0;
  for (std::size_t index = 0; index < marks_.size(); ++index) {
    const Mark& mark = marks_[index];
    result.append(text_, copied, mark.offset - copied);
    copied = mark.offset;
    const bool fits = flat_groups > 0 || mark.position - line_origin + needed[index] <= width_;
    if (mark.kind == Kind::open) {
      if (fits) ++flat_groups;
    } else if (mark.kind == Kind::close) {
      if (flat_groups > 0) --flat_groups;
    } else if (flat_groups > 0 || (mark.kind == Kind::line_if_needed && fits)) {
      result += ' ';
    } else {
      result += '\n';
      result.append(mark.indent, ' ');
      line_origin = mark.position + (mark.kind == Kind::new_line ? width_ + 1 : 1) - mark.indent;
    }
  }
  return result.append(text_, copied);
}

}  // namespace pi::detail
