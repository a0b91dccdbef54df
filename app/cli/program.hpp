// From a command line to an exit status.
#pragma once

#include <span>

namespace pi::app {

/// The first of `words` is the name of the program.
int run_program(std::span<const char* const> words);

}  // namespace pi::app
