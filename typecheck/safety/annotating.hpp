// The annotations that the solutions of inference may lack, and that the rules with levels then need.
#pragma once

#include "typecheck/safety/subject.hpp"

namespace pi::safety {

/// A term whose annotations cannot be found stays as it is.
Subject annotated(Checker& checker, Subject subject);

}  // namespace pi::safety
