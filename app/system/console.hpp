// Standard output and standard error.
#pragma once

#include <string_view>

#include "app/render/style.hpp"

namespace pi::app {

/// An output without a buffer. Once a write has failed, it takes no more.
class Stream {
 public:
  explicit Stream(int descriptor) : descriptor_(descriptor) {}

  /// Allocates nothing, so it works when memory has run out.
  void write(std::string_view text);
  /// The same, but gives up at Ctrl-C. Returns whether it did not.
  bool write_until_interrupted(std::string_view text);

  bool is_terminal() const;
  /// Whether it is a terminal that understands escape codes.
  bool is_capable_terminal() const;
  /// Colour on such a terminal, unless NO_COLOR is set, and the terminal's width.
  render::Style style() const;

  /// The `errno` of the write that failed, or zero.
  int failure() const { return failure_; }

 private:
  /// Returns what is left, after one attempt.
  std::string_view write_some(std::string_view text);

  int descriptor_;
  int failure_ = 0;
};

struct Console {
  Stream out{1};
  Stream err{2};

  /// Reports a problem that has no place in a source.
  void complain(std::string_view message);
};

/// The value of an environment variable; empty if it is not set.
std::string_view environment(const char* name);

}  // namespace pi::app
