// A module with all that inference has supplied.
#pragma once

#include <string>

#include "typecheck/modules/workspace.hpp"

namespace pi {

/// The text of an accepted module, in which nothing is left to infer. It has no pragma, unless it relies on
/// an equation on a stuck term. A module of another dialect is printed as it is. Nothing if a limit is
/// reached, which is then among the workspace's diagnostics.
std::optional<std::string> explicit_form(Workspace& workspace, const Module& module);

}  // namespace pi
