// The language server.
#pragma once

#include <memory>

#include "typecheck/options.hpp"

namespace pi::lsp {

/// Speaks LSP 3.17 on standard input and output until the client says `exit` or goes away. The client's
/// initialisation options add to `options`. Run it on a deep stack.
class Server {
 public:
  explicit Server(Options options);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  /// Gives the exit status.
  int run();

  /// For a host that cannot wait for input, nor add to it during a check. This handles what has arrived and
  /// makes the quick checks, and says whether a full one is due.
  bool catch_up();
  void make_full_check();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace pi::lsp
