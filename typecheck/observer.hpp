// Watching a check as it runs: for progress, statistics and editors.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "syntax/source.hpp"
#include "syntax/symbol.hpp"

namespace pi {

enum class Phase : std::uint8_t { parsing, scope_checking, type_checking };

/// A name in the source. Its functions work only during the call that is given it.
struct Occurrence {
  enum class Kind : std::uint8_t { local, value, datatype, constructor, unknown };

  Kind kind;
  Location location;
  Location definition;  ///< where the name is introduced; without a source if it is `unknown`
  Span comment;         ///< in the source of `definition`
  std::function<std::string()> describe;        ///< `x : A`, under what the enclosing branches have learned
  std::function<std::vector<Symbol>()> locals;  ///< the variables in scope, outermost first
};

/// What inference has found for a `_`, or for an argument that was left out.
struct Solved {
  Location location;  ///< of the `_`, or from the function to the end of what was written before the argument
  bool is_argument;
  std::function<std::string()> describe;  ///< works only during the call that is given it
};

class Observer {
 public:
  virtual ~Observer() = default;

  /// Asked before each declaration and every few thousand steps. False ends the check as `interrupted`.
  virtual bool should_go_on() { return true; }

  virtual void begin_phase(Phase /*phase*/) {}
  /// `name` is where the declaration has its name. A signature and a definition are two declarations.
  virtual void begin_declaration(const Location& /*name*/) {}
  virtual void end_declaration(std::uint64_t /*steps*/) {}

  /// Whether to call `occurrence` for the names in `source`, which takes time.
  virtual bool wants_occurrences(const Source& /*source*/) { return false; }
  virtual void occurrence(const Occurrence& /*name*/) {}
  virtual void solved(const Solved& /*unknown*/) {}
};

}  // namespace pi
