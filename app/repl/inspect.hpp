// What :type, :info, :browse and :holes print. Each text has its final line end.
#pragma once

#include "app/repl/state.hpp"

namespace pi::app {

/// The comment, the type and the place of all that `name` means; empty if it means nothing.
std::string information(ReplState& state, std::string_view name);

/// What `:type` says of a constructor or a datatype on its own, which is no term; empty for anything else.
std::string type_of_bare_name(ReplState& state, std::string_view expression);

/// The names that the file and the entries declare.
std::string browse_own(ReplState& state);
std::string browse(ReplState& state, const Module& module);

/// One line for each hole, with its number and its goal.
std::string list_holes(const ReplState& state);

/// The variables of the hole that the REPL stands in, and the top-level names, in no order.
std::vector<std::string> names_in_scope(const ReplState& state);

}  // namespace pi::app
