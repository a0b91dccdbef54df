// Source text, and places in it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace pi {

/// A range of bytes in `Source::text`.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  friend bool operator==(Span, Span) = default;
};

/// Both count from 1. A column counts as a terminal shows it: tab stops every 8, wide characters as 2.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

/// One file, or one REPL entry, as UTF-8 with `\n` line ends.
class Source {
 public:
  /// Takes `bytes` as people save them: with a byte-order mark, in UTF-16, with CRLF or CR.
  /// Bytes that are not UTF-8 are kept, for the lexer to refuse outside comments.
  Source(std::string name, std::string bytes);

  /// The path as the user wrote it.
  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  std::string_view text(Span span) const { return text().substr(span.begin, span.end - span.begin); }

  Position position(std::uint32_t offset) const;
  std::uint32_t line_count() const;
  /// A line without its line end. Lines count from 1.
  Span line(std::uint32_t number) const;

 private:
  const std::vector<std::uint32_t>& line_starts() const;

  std::string name_;
  std::string text_;
  mutable std::vector<std::uint32_t> line_starts_;  // filled on first use: a clean check needs none
};

/// A span, and the source that it keeps alive.
struct Location {
  std::shared_ptr<const Source> source;
  Span span;
};

}  // namespace pi
