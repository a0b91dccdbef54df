// Completion of commands, names, modules and paths.
#pragma once

#include "app/repl/input.hpp"
#include "app/repl/state.hpp"

namespace pi::app {

Completions complete(const ReplState& state, std::string_view before_cursor);

}  // namespace pi::app
