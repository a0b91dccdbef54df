// Text with places where a line may break, laid out in linear time.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pi::detail {

/// A group goes on one line if it fits, together with the text up to the next break. Otherwise each of its
/// own breaks starts a line, and its inner groups choose for themselves.
class Document {
 public:
  static constexpr int indent_step = 2;

  explicit Document(int width);

  void text(std::string_view text);
  /// A space, or a new line if the group does not fit.
  void line();
  /// A space, or a new line if what comes before the next break of this group does not fit.
  void line_if_needed();
  /// A new line, which no enclosing group can avoid.
  void new_line();

  template <class Contents> void group(Contents contents) {
    open_group();
    contents();
    close_group();
  }

  template <class Contents> void indented(Contents contents) {
    indent_ += indent_step;
    contents();
    indent_ -= indent_step;
  }

  /// Indentation stops growing at some depth, or a deep term would take quadratic space.
  bool can_indent(int steps) const { return indent_ + (steps * indent_step) <= max_indent_; }

  std::string render() const;

 private:
  enum class Kind : std::uint8_t { open, close, line, line_if_needed, new_line };

  /// Something that happens between two pieces of `text_`.
  struct Mark {
    Kind kind;
    std::uint8_t indent;
    std::size_t offset;     ///< in `text_`
    std::int64_t position;  ///< the width of all that comes before, were it on one line
  };

  void mark(Kind kind, std::int64_t width);
  void open_group() { mark(Kind::open, 0); }
  void close_group() { mark(Kind::close, 0); }
  std::vector<std::int64_t> widths_needed() const;

  std::int64_t width_;
  int max_indent_;
  int indent_ = 0;
  std::int64_t position_ = 0;
  std::string text_;
  std::vector<Mark> marks_;
};

}  // namespace pi::detail
