// `initialize`: what the client can do and wants, and what the server offers.
#pragma once

#include "app/lsp/project.hpp"
#include "app/lsp/protocol/messages.hpp"

namespace pi::lsp {

/// What the client has said that it understands.
struct Client {
  Encoding encoding = Encoding::utf16;
  bool reads_markdown = false;
  bool nests_symbols = false;
  bool watches_files = false;
  bool takes_action_literals = false;
  bool applies_edits = false;
  bool prepares_rename = false;
  std::set<int> symbol_kinds;
  std::set<int> completion_kinds;
};

/// Stands for the edit of a code action, to a client that takes only commands.
inline constexpr std::string_view edit_command = "pi-forall.edit";

struct Handshake {
  Client client;
  Options options;
  std::vector<std::filesystem::path> roots;
  std::vector<std::string> complaints;  ///< about initialisation options, which are then ignored
};

Handshake read_handshake(const Json& params, Options options);

/// The result of `initialize`.
Json offer_to(const Client& client);

/// Asks the client to report changes to .pi files on disk.
void ask_to_watch_files();

}  // namespace pi::lsp
