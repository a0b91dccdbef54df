// Completion of commands, names, modules and paths.
#pragma once

#include "app/repl/input.hpp"
#include "app/repl/state.hpp"

namespace pi::app {

Completions complete(const ReplState& state, std::string_view before_cursor);

/// `written` as a path: a leading `~/` is the home folder, and quotes around it are dropped.
std::string expand_path(std::string_view written);

}  // namespace pi::app
