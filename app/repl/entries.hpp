// Putting lines together into entries.
#pragma once

#include <optional>

#include "app/repl/input.hpp"

namespace pi::app {

enum class EntryKind : std::uint8_t { blank, comment, command, declarations, header, expression };

/// Judged by the first tokens: `x = ...` and `x : ...` declare.
EntryKind kind_of_entry(std::string_view text);

class EntryReader {
 public:
  explicit EntryReader(Input& input) : input_(input) {}

  /// A command, an expression, or declarations with the comment above them.
  Line read(std::string_view prompt);

  /// Forgets what was read or pasted beyond the last entry.
  void drop_the_rest();

 private:
  Line next_line(std::string_view prompt);
  Line read_block(std::string_view prompt);
  Line read_rest(std::string entry, std::string_view prompt);

  Input& input_;
  std::optional<Line> put_back_;
};

}  // namespace pi::app
