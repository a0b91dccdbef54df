// Between the checker's byte offsets and an editor's lines and characters.
#pragma once

#include <cstdint>
#include <string_view>

#include "syntax/source.hpp"

namespace pi::lsp {

/// The unit in which the client counts along a line.
enum class Encoding : std::uint8_t { utf8, utf16, utf32 };

/// Both count from 0.
struct Point {
  std::uint32_t line = 0;
  std::uint32_t character = 0;
};

struct Range {
  Point start;
  Point end;
};

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The length of `text` in units of `encoding`.
std::uint32_t length_in(Encoding encoding, std::string_view text);

/// Where a point is in an editor's own text, whatever its line ends. A point past the end of a line, or of
/// the text, means that end.
std::size_t offset_in(std::string_view text, Point point, Encoding encoding);

/// Whether a cursor at `offset` is in the span or at one of its ends.
constexpr bool touches(Span span, std::uint32_t offset) { return span.begin <= offset && offset <= span.end; }

/// Converts places in one source. A run of conversions from left to right takes linear time.
class Positions {
 public:
  /// `dropped` is what the editor has before the first line and the source has not: a byte-order mark.
  Positions(const Source& source, Encoding encoding, std::string_view dropped);

  std::uint32_t offset(Point point) const;
  Point point(std::uint32_t offset);
  Range range(Span span) { return {point(span.begin), point(span.end)}; }

 private:
  const Source& source_;
  Encoding encoding_;
  std::uint32_t first_character_;
  std::uint32_t last_offset_ = 0;
  Point last_point_;
};

}  // namespace pi::lsp
