// What the checker has to say, as data. app/ renders it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "syntax/diagnostic_code.hpp"
#include "syntax/source.hpp"

namespace pi {

enum class Severity : std::uint8_t {
  warning,
  error,
  limit,  ///< a resource ran out, so there is no verdict
};

/// A second place that explains a diagnostic.
struct Label {
  Location location;
  std::string text;
};

/// Two terms that should have been equal, printed, and the first parts of them that differ.
struct Mismatch {
  std::string expected;
  std::string found;
  std::string expected_part;  ///< empty where the whole differs
  std::string found_part;
  std::string expected_reduced;  ///< both are empty where computing changes neither
  std::string found_reduced;
};

/// What a PRINTME asks for.
struct Goal {
  struct Variable {
    std::string name;
    std::string type;
    std::string value;  ///< of a `let`; otherwise empty
    bool irrelevant = false;
  };
  std::vector<Variable> variables;   ///< outermost first
  std::vector<std::string> learned;  ///< equations from the enclosing branches, as `x = t`
  std::string type;
  std::string reduced;   ///< empty where it reads the same as `type`
  std::string stuck_on;  ///< what keeps the type from reducing further; empty if nothing does
};

struct Diagnostic {
  Code code;
  Severity severity = Severity::error;
  Location location;
  std::string message;  ///< one line
  std::vector<Label> labels;
  std::vector<std::string> hints;
  std::optional<Mismatch> mismatch;
  std::optional<Goal> goal;
  /// For an editor's repairs: the patterns of `missing_branch`, or the modules that have an `unknown_name`.
  std::vector<std::string> candidates;
};

}  // namespace pi
