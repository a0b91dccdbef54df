// The commands. Each runs under `run_within`.
#pragma once

#include "app/cli/command_line.hpp"

namespace pi::app {

ExitStatus run_check(const Invocation& invocation, Console& console);
ExitStatus run_eval(const Invocation& invocation, Console& console);
ExitStatus run_repl(const Invocation& invocation, Console& console);

/// `pi-forall FILE`, whose only statuses are `accepted` and `rejected`.
ExitStatus run_classic(Invocation invocation, Console& console);

}  // namespace pi::app
