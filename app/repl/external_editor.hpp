// The user's own text editor.
#pragma once

#include <cstdint>
#include <string>

namespace pi::app {

struct Edited {
  std::string failure;           ///< empty if nothing went wrong
  bool was_interrupted = false;  ///< by a Ctrl-C that the editor did not catch
};

/// Runs $VISUAL, $EDITOR or vi on `file` and waits for it. Editors known to take `+LINE` start at `line`,
/// unless that is zero. Meanwhile Ctrl-C and Ctrl-\ are the editor's alone.
Edited run_editor(const std::string& file, std::uint32_t line);

}  // namespace pi::app
