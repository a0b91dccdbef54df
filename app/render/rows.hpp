// Texts in a column, with captions to their left, cut to fit the room that there is.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "app/render/style.hpp"

namespace pi::render {

/// Bytes of a printed term.
struct Part {
  std::size_t begin = 0;
  std::size_t end = 0;
};

class Rows {
 public:
  /// What goes first when room is short. A `vital` row is only shortened, and `prose` is left whole.
  enum class Worth : std::uint8_t { aside, relevant, vital, prose };

  /// `marked` is underlined. An empty caption goes on with the row above.
  void add(std::string_view caption, std::string_view text, Part marked = {}, Worth worth = Worth::vital);
  void add_remark(std::string_view text);

  /// Each line is indented and ended. Long lines count as they wrap at the style's width.
  std::string lay_out(const Style& style, std::size_t most_lines) const;

 private:
  struct Row {
    std::string caption;
    std::string text;
    Part marked;
    Worth worth;
    bool is_remark = false;
  };

  /// How much is left out.
  struct Cut {
    std::size_t lines_a_row = SIZE_MAX;
    std::size_t dropped_rows = 0;
  };

  std::string shown(const Style& style, Cut cut) const;
  std::vector<bool> dropped(std::size_t count) const;

  std::vector<Row> rows_;
};

}  // namespace pi::render
