// The language server.
#pragma once

#include "typecheck/options.hpp"

namespace pi::lsp {

/// Speaks LSP 3.17 on standard input and output until the client says `exit` or goes away, and returns the
/// exit status. The client's initialisation options add to `options`. Call it on a deep stack.
int serve(Options options);

}  // namespace pi::lsp
