#include "app/lsp/protocol/handshake.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/lsp/highlighting.hpp"
#include "app/lsp/uri.hpp"

namespace pi::lsp {
namespace {

constexpr auto encoding_names = std::to_array<std::string_view>({"utf-8", "utf-16", "utf-32"});

std::span<const Json> elements(const Json* array) {
  if (array == nullptr || !array->is_array()) return {};
  return array->get_ref<const Json::array_t&>();
}

std::string_view text_of(const Json* json) {
  return json != nullptr && json->is_string() ? std::string_view(json->get_ref<const std::string&>()) : "";
}

bool is_true(const Json* flag) { return flag != nullptr && flag->is_boolean() && flag->get<bool>(); }

/// A client that lists none knows those of the protocol's first version.
std::set<int> read_kinds(const Json* listed) {
  constexpr int last_original_kind = 18;
  std::set<int> kinds;
  for (const Json& kind : elements(listed)) {
    if (kind.is_number_integer()) kinds.insert(kind.get<int>());
  }
  if (!kinds.empty()) return kinds;
  for (int kind = 1; kind <= last_original_kind; ++kind) kinds.insert(kind);
  return kinds;
}

Client read_client(const Json& params) {
  Client client;
  for (const Json& offered : elements(member(params, {"capabilities", "general", "positionEncodings"}))) {
    const auto known = std::ranges::find(encoding_names, text_of(&offered));
    if (known == encoding_names.end()) continue;
    client.encoding = static_cast<Encoding>(known - encoding_names.begin());
    break;
  }
  for (const Json& format :
       elements(member(params, {"capabilities", "textDocument", "hover", "contentFormat"}))) {
    client.reads_markdown = text_of(&format) == "markdown";
    if (client.reads_markdown || text_of(&format) == "plaintext") break;
  }
  client.takes_action_literals =
      member(params, {"capabilities", "textDocument", "codeAction", "codeActionLiteralSupport"}) != nullptr;
  client.applies_edits = is_true(member(params, {"capabilities", "workspace", "applyEdit"}));
  client.prepares_rename =
      is_true(member(params, {"capabilities", "textDocument", "rename", "prepareSupport"}));
  client.symbol_kinds = read_kinds(
      member(params, {"capabilities", "textDocument", "documentSymbol", "symbolKind", "valueSet"}));
  client.completion_kinds = read_kinds(
      member(params, {"capabilities", "textDocument", "completion", "completionItemKind", "valueSet"}));
  client.nests_symbols = is_true(member(
      params, {"capabilities", "textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport"}));
  client.watches_files =
      is_true(member(params, {"capabilities", "workspace", "didChangeWatchedFiles", "dynamicRegistration"}));
  return client;
}

std::vector<std::filesystem::path> read_roots(const Json& params) {
  std::vector<std::filesystem::path> roots;
  const auto add = [&](const Json* uri) {
    if (auto path = path_of(text_of(uri))) roots.push_back(std::move(*path));
  };
  for (const Json& folder : elements(member(params, {"workspaceFolders"}))) add(member(folder, {"uri"}));
  if (roots.empty()) add(member(params, {"rootUri"}));
  return roots;
}

/// Returns what is wrong with the option, if anything is.
std::string apply_option(const std::string& name, const Json& value, Handshake& handshake) {
  Options& options = handshake.options;
  if (name == "dialect") {
    const std::optional<Dialect> dialect = dialect_named(text_of(&value));
    if (!dialect) return R"(must be "implicit", "rebound" or "tutorial")";
    options.default_dialect = *dialect;
  } else if (name == "includePaths") {
    if (!value.is_array() || !std::ranges::all_of(elements(&value), &Json::is_string))
      return "must be a list of folders";
    const std::filesystem::path base = handshake.roots.empty() ? "" : handshake.roots.front();
    for (const Json& folder : value) options.include_folders.push_back(base / text_of(&folder));
  } else if (name == "flatPatterns") {
    if (!value.is_boolean()) return "must be true or false";
    options.flat_patterns = value.get<bool>();
  } else if (name == "safe") {
    if (!value.is_boolean()) return "must be true or false";
    if (value.get<bool>()) options.safe = Options::Safe::always;
  } else {
    return "is not known; there are `dialect`, `includePaths`, `flatPatterns` and `safe`";
  }
  return {};
}

}  // namespace

Handshake read_handshake(const Json& params, Options options) {
  Handshake handshake{read_client(params), std::move(options), read_roots(params)};
  const Json* given = member(params, {"initializationOptions"});
  if (given == nullptr || given->empty()) return handshake;  // Lua writes an empty table as a list
  if (!given->is_object()) {
    handshake.complaints.emplace_back("the initialisation options must be an object");
    return handshake;
  }
  for (const auto& [name, value] : given->get_ref<const Json::object_t&>()) {
    const std::string fault = value.is_null() ? "" : apply_option(name, value, handshake);
    if (!fault.empty())
      handshake.complaints.push_back(fmt::format("the initialisation option `{}` {}", name, fault));
  }
  return handshake;
}

Json offer_to(const Client& client) {
  Json capabilities = Json::parse(R"({
    "textDocumentSync": {"openClose": true, "change": 2, "save": {}},
    "hoverProvider": true,
    "definitionProvider": true,
    "referencesProvider": true,
    "documentHighlightProvider": true,
    "documentSymbolProvider": true,
    "completionProvider": {},
    "renameProvider": true,
    "inlayHintProvider": true,
    "semanticTokensProvider": {"full": true}
  })");
  if (client.takes_action_literals) {
    capabilities["codeActionProvider"]["codeActionKinds"] = Json::array({"quickfix", "refactor.rewrite"});
  } else if (client.applies_edits) {
    capabilities["codeActionProvider"] = true;
    capabilities["executeCommandProvider"]["commands"].push_back(edit_command);
  }
  if (client.prepares_rename) capabilities["renameProvider"] = {{"prepareProvider", true}};
  capabilities["positionEncoding"] = encoding_names[static_cast<std::size_t>(client.encoding)];
  capabilities["semanticTokensProvider"]["legend"] = {{"tokenTypes", token_types},
                                                      {"tokenModifiers", token_modifiers}};
  return {{"capabilities", std::move(capabilities)},
          {"serverInfo", {{"name", "pi-forall"}, {"version", PI_FORALL_VERSION}}}};
}

void ask_to_watch_files() {
  send_request("watch", "client/registerCapability", Json::parse(R"({"registrations": [{
    "id": "modules",
    "method": "workspace/didChangeWatchedFiles",
    "registerOptions": {"watchers": [{"globPattern": "**/*.pi"}]}
  }]})"));
}

}  // namespace pi::lsp
