// One slip, one message.
#pragma once

#include "typecheck/savepoint.hpp"

namespace pi {

/// Where one slip in the declaration or term at `span` explains what has been reported since `start`, reports
/// that instead. What was rejected stays rejected.
void reduce_to_causes(Checker& checker, const Savepoint& start, Span span);

}  // namespace pi
