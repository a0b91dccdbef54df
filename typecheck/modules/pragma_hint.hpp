// Telling the user of a file that needs only the `implicit` dialect.
#pragma once

#include "typecheck/modules/workspace.hpp"

namespace pi {

/// If `root` is rejected, and would have no mistake with inference, says so at the first of `diagnostics`.
bool suggest_inference(Workspace& workspace, const Module& root, Options options, Findings& diagnostics);

}  // namespace pi
