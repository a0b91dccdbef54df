// Which key does what in the line editor.
#pragma once

#include <histedit.h>

namespace pi::app {

/// Stands for a pasted text. No keyboard has a key of its own for it.
inline constexpr wchar_t paste_key = L'\x1e';

/// Binds the REPL's keys, and then those of $EDITRC or ~/.editrc. The editor must have the functions
/// `complete` and `paste`.
void bind_keys(EditLine* editor);

}  // namespace pi::app
