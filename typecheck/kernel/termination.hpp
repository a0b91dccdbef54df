// The solver for termination, by the size-change principle: along every endless sequence of calls, some value
// would get smaller for ever.
#pragma once

#include "typecheck/kernel/answer.hpp"
#include "typecheck/kernel/meter.hpp"

namespace pi::kernel {

/// The calls are among so many `functions`.
std::optional<Loop> find_loop(Meter& meter, std::size_t functions, const std::vector<Call>& calls);

}  // namespace pi::kernel
