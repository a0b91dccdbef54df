// Ctrl-C.
#pragma once

namespace pi::app {

/// From now on Ctrl-C does not end the process, and is only noted.
void catch_interrupts();

/// Whether Ctrl-C has been pressed since it was last taken.
bool is_interrupted();
bool take_interrupt();

}  // namespace pi::app
