// Finding names by their types.
#pragma once

#include "app/repl/state.hpp"

namespace pi::app {

struct Found {
  /// A line for each match: those in scope, and then those of the standard library, with their imports.
  std::string listing;
  /// A name of the query that is declared nowhere, if there is one, and the nearest that is.
  std::string unknown;
  std::string nearest;
};

/// The values, datatypes and constructors whose types mention every name and mark of `query`.
Found search(ReplState& state, std::string_view query);

}  // namespace pi::app
