#include "syntax/source.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <stdexcept>
#include <utility>

#include "syntax/text.hpp"

namespace pi {
namespace {

constexpr char32_t byte_order_mark = 0xFEFF;

char32_t utf16_unit(std::string_view bytes, std::size_t offset, std::endian order) {
  const char32_t first = static_cast<unsigned char>(bytes[offset]);
  const char32_t second = static_cast<unsigned char>(bytes[offset + 1]);
  return order == std::endian::big ? (first << 8) | second : (second << 8) | first;
}

/// Without a mark, the start tells: a file begins with `module`, a comment or space, all of them ASCII.
bool is_utf16(std::string_view bytes, std::endian order) {
  const auto is_plain = [&](std::size_t offset) {
    const char32_t unit = utf16_unit(bytes, offset, order);
    return (unit >= ' ' && unit <= '~') || (unit >= '\t' && unit <= '\r');
  };
  if (bytes.size() >= 2 && utf16_unit(bytes, 0, order) == byte_order_mark) return true;
  return bytes.size() >= 4 && is_plain(0) && is_plain(2);
}

std::string from_utf16(std::string_view bytes, std::endian order) {
  const auto is_high = [](char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; };
  const auto is_low = [](char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; };
  std::string text;
  for (std::size_t offset = 0; offset + 1 < bytes.size(); offset += 2) {
    char32_t code = utf16_unit(bytes, offset, order);
    if (is_high(code) && offset + 3 < bytes.size() && is_low(utf16_unit(bytes, offset + 2, order))) {
      offset += 2;
      code = 0x10000 + ((code - 0xD800) << 10) + (utf16_unit(bytes, offset, order) - 0xDC00);
    }
    append_utf8(text, is_high(code) || is_low(code) ? replacement_character : code);
  }
  if (bytes.size() % 2 != 0) append_utf8(text, replacement_character);
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t next = kept; next < text.size(); ++next) {
    if (text[next] == '\r' && text[next + 1] == '\n') continue;
    text[kept++] = text[next] == '\r' ? '\n' : text[next];
  }
  text.resize(kept);
}

std::string decoded(std::string bytes) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    if (is_utf16(bytes, order)) {
      bytes = from_utf16(bytes, order);
      break;
    }
  }
  if (!bytes.empty()) {
    if (const Character first = first_character(bytes); first.code == byte_order_mark)
      bytes.erase(0, first.size);
  }
  unify_line_ends(bytes);
  if (bytes.size() >= std::numeric_limits<std::uint32_t>::max()) throw std::length_error("source too large");
  return bytes;
}

}  // namespace

Source::Source(std::string name, std::string bytes)
    : name_(std::move(name)), text_(decoded(std::move(bytes))) {}

const std::vector<std::uint32_t>& Source::line_starts() const {
  if (line_starts_.empty()) {
    constexpr std::size_t usual_line = 24;
    line_starts_.reserve(1 + (text_.size() / usual_line));
    line_starts_.push_back(0);
    for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
      line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
    }
  }
  return line_starts_;
}

Position Source::position(std::uint32_t offset) const {
  const auto& starts = line_starts();
  const auto next_line = std::ranges::upper_bound(starts, offset);
  return {static_cast<std::uint32_t>(next_line - starts.begin()),
          column_after(text({next_line[-1], offset}))};
}

std::uint32_t Source::line_count() const { return static_cast<std::uint32_t>(line_starts().size()); }

Span Source::line(std::uint32_t number) const {
  const auto& starts = line_starts();
  const auto size = static_cast<std::uint32_t>(text_.size());
  if (number == 0 || number > starts.size()) return {size, size};
  return {starts[number - 1], number < starts.size() ? starts[number] - 1 : size};
}

}  // namespace pi
