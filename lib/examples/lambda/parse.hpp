// The .lam format, which docs/library.md describes.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "syntax.hpp"

namespace lambda {

/// Both count from one.
struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
};

struct ParseError : std::runtime_error {
  enum class Kind : std::uint8_t { malformed, too_deep };

  ParseError(Kind kind, Position position, const std::string& message)
      : std::runtime_error(message), kind(kind), position(position) {}

  Kind kind;
  Position position;
};

/// A term, and where it starts.
struct Item {
  Position position;
  Closed term;
};

/// The terms of a file, with each `let` as an applied abstraction. It throws `ParseError` at the first fault.
/// Call it under `rebound::run_on_deep_stack`, so that too deep a nesting is such a fault.
std::vector<Item> parse(std::string_view text);

}  // namespace lambda
