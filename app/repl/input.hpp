// Where the REPL's lines come from.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace pi::app {

struct Line {
  enum class Kind : std::uint8_t { text, cancelled, too_long, unreadable, end };

  Kind kind = Kind::text;
  std::string text;  ///< without its line end; or why the input is unreadable
};

class Input {
 public:
  virtual ~Input() = default;
  virtual Line read(std::string_view prompt) = 0;

  /// What has been pasted, and is still to be read.
  virtual std::string_view rest_of_paste() const { return {}; }
  virtual void drop_paste() {}
};

/// The ways to finish the word before the cursor.
struct Completions {
  std::size_t typed = 0;  ///< the bytes of that word, with which each choice starts
  std::vector<std::string> choices;
};

using Completer = std::function<Completions(std::string_view before_cursor)>;

/// Standard input, with line editing, completion and a history that persists.
std::unique_ptr<Input> terminal_input(Completer completer);

/// Standard input as a script, without prompts. It ends at a line longer than `most_bytes`.
std::unique_ptr<Input> script_input(std::size_t most_bytes);

}  // namespace pi::app
