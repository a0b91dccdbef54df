// The protocol's numbers for a kind of name: the most fitting one that the client knows.
#pragma once

#include "app/lsp/analysis.hpp"
#include "app/lsp/protocol/handshake.hpp"

namespace pi::lsp {

int symbol_kind(const Client& client, Mention::Kind kind);
int completion_kind(const Client& client, Mention::Kind kind);

}  // namespace pi::lsp
