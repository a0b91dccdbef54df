#include "app/lsp/positions.hpp"

#include <algorithm>
#include <ranges>

#include "syntax/text.hpp"

namespace pi::lsp {
namespace {

std::uint32_t units_of(Character character, Encoding encoding) {
  if (encoding == Encoding::utf8) return character.size;
  return encoding == Encoding::utf16 && character.code > 0xFFFF ? 2 : 1;
}

/// The bytes of the whole characters that fit in the first `units` of a line.
std::uint32_t bytes_of(std::string_view line, std::uint32_t units, Encoding encoding) {
  std::uint32_t bytes = 0;
  while (bytes < line.size()) {
    const Character next = first_character(line.substr(bytes));
    if (units_of(next, encoding) > units) break;
    units -= units_of(next, encoding);
    bytes += next.size;
  }
  return bytes;
}

std::string_view first_line(std::string_view text) {
  return {text.begin(), std::ranges::find_if(text, [](char byte) { return byte == '\n' || byte == '\r'; })};
}

}  // namespace

std::uint32_t length_in(Encoding encoding, std::string_view text) {
  std::uint32_t units = 0;
  while (!text.empty()) {
    const Character next = first_character(text);
    units += units_of(next, encoding);
    text.remove_prefix(next.size);
  }
  return units;
}

std::size_t offset_in(std::string_view text, Point point, Encoding encoding) {
  std::string_view rest = text;
  for (std::uint32_t line = 0; line < point.line && !rest.empty(); ++line) {
    rest.remove_prefix(first_line(rest).size());
    if (!rest.empty()) rest.remove_prefix(rest.starts_with("\r\n") ? 2 : 1);
  }
  return text.size() - rest.size() + bytes_of(first_line(rest), point.character, encoding);
}

Positions::Positions(const Source& source, Encoding encoding, std::string_view dropped)
    : source_(source),
      encoding_(encoding),
      first_character_(length_in(encoding, dropped)),
      last_point_{0, first_character_} {}

std::uint32_t Positions::offset(Point point) const {
  const Span line = source_.line(std::min(point.line, source_.line_count()) + 1);
  if (point.line == 0) point.character -= std::min(point.character, first_character_);
  return line.begin + bytes_of(source_.text(line), point.character, encoding_);
}

Point Positions::point(std::uint32_t offset) {
  offset = std::min(offset, static_cast<std::uint32_t>(source_.text().size()));
  if (offset < last_offset_ || offset > source_.line(last_point_.line + 1).end) {
    const auto ends_earlier = [&](std::uint32_t line) { return source_.line(line + 1).end < offset; };
    const auto lines = std::views::iota(std::uint32_t{0}, source_.line_count());
    const std::uint32_t line = *std::ranges::partition_point(lines, ends_earlier);
    last_offset_ = source_.line(line + 1).begin;
    last_point_ = {line, line == 0 ? first_character_ : 0};
  }
  last_point_.character += length_in(encoding_, source_.text({last_offset_, offset}));
  last_offset_ = offset;
  return last_point_;
}

}  // namespace pi::lsp
