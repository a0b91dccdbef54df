// The user's own text editor.
#pragma once

#include <cstdint>
#include <string>

namespace pi::app {

/// Runs $VISUAL, $EDITOR or vi on `file` and waits for it. Editors known to take `+LINE` start at `line`,
/// unless that is zero. Returns what went wrong, or nothing.
std::string run_editor(const std::string& file, std::uint32_t line);

}  // namespace pi::app
