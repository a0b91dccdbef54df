#include "app/lsp/protocol/questions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/lsp/actions.hpp"
#include "app/lsp/completion.hpp"
#include "app/lsp/contents.hpp"
#include "app/lsp/evaluation.hpp"
#include "app/lsp/highlighting.hpp"
#include "app/lsp/hover.hpp"
#include "app/lsp/inlay_hints.hpp"
#include "app/lsp/protocol/conversions.hpp"
#include "app/lsp/protocol/kinds.hpp"
#include "app/lsp/references.hpp"
#include "app/lsp/rename.hpp"
#include "app/render/diagnostic.hpp"

namespace pi::lsp {
namespace {

Json nested_symbol(const Client& client, const Entry& entry, Positions& positions) {
  Json symbol{{"name", entry.name},
              {"kind", symbol_kind(client, entry.kind)},
              {"range", positions.range(entry.span)},
              {"selectionRange", positions.range(entry.name_span)}};
  if (!entry.detail.empty()) symbol["detail"] = entry.detail;
  for (const Entry& constructor : entry.constructors)
    symbol["children"].push_back(nested_symbol(client, constructor, positions));
  return symbol;
}

/// Whether a request for code actions asks for this kind. `refactor` includes `refactor.rewrite`.
bool asks_for(const Json& params, std::string_view kind) {
  const Json* only = member(params, {"context", "only"});
  if (only == nullptr || only->empty()) return true;
  for (const Json& element : *only) {
    const std::string& wanted = string_at(element, {});
    if (wanted.empty() || kind == wanted || kind.starts_with(wanted + ".")) return true;
  }
  return false;
}

std::string with_line_ends(std::string_view text, std::string_view line_end) {
  std::string result;
  for (const char& letter : text) result += letter == '\n' ? line_end : std::string_view(&letter, 1);
  return result;
}

}  // namespace

Json Questions::answer(const std::string& method, const Json& params) {
  struct Handler {
    std::string_view method;
    Json (Questions::*answer)(const Document&, const Json&);
  };
  static constexpr std::array handlers{
      Handler{"textDocument/hover", &Questions::hover},
      Handler{"textDocument/definition", &Questions::definition},
      Handler{"textDocument/references", &Questions::references},
      Handler{"textDocument/documentHighlight", &Questions::highlights},
      Handler{"textDocument/documentSymbol", &Questions::symbols},
      Handler{"textDocument/completion", &Questions::completion},
      Handler{"textDocument/semanticTokens/full", &Questions::tokens},
      Handler{"textDocument/inlayHint", &Questions::hints},
      Handler{"textDocument/codeAction", &Questions::actions},
      Handler{"textDocument/prepareRename", &Questions::prepare_rename},
      Handler{"textDocument/rename", &Questions::rename},
      Handler{"pi-forall/evaluate", &Questions::evaluate},
  };
  if (method == "workspace/executeCommand") return execute(params);
  const auto handler = std::ranges::find(handlers, method, &Handler::method);
  if (handler == handlers.end()) throw Refusal(ErrorCode::method_not_found, "there is no method " + method);
  if (!should_go_on_()) throw Abandoned();
  try {
    return (this->*handler->answer)(document_in(project_, params), params);
  } catch (const CannotRename& reason) {
    throw Refusal(ErrorCode::request_failed, reason.what());
  }
}

Analysis& Questions::analysis_of(const Document& document) {
  if (analysis_ && analysis_->outline().source() == document.source) return *analysis_;
  return analysis_.emplace(project_, document.source, should_go_on_);
}

std::uint32_t Questions::cursor(const Document& document, const Json& params) const {
  return project_.positions(*document.source).offset(point_at(params, "position"));
}

const Mention* Questions::mention_at_cursor(const Document& document, const Json& params) {
  const std::uint32_t offset = cursor(document, params);
  return analysis_of(document).mention_at(offset);
}

Json Questions::hover(const Document& document, const Json& params) {
  const auto found = hover_at(project_, Outline(document.source, project_.options()),
                              cursor(document, params), should_go_on_);
  if (!found) return nullptr;
  std::string text = client_.reads_markdown ? fmt::format("```pi-forall\n{}\n```", found->code) : found->code;
  if (!found->prose.empty()) text += "\n\n" + found->prose;
  return {
      {"contents", {{"kind", client_.reads_markdown ? "markdown" : "plaintext"}, {"value", std::move(text)}}},
      {"range", project_.positions(*document.source).range(found->span)}};
}

Json Questions::definition(const Document& document, const Json& params) {
  const Mention* mention = mention_at_cursor(document, params);
  const std::optional<Place> place = mention == nullptr ? std::nullopt : project_.place(mention->definition);
  return place ? Json(*place) : Json();
}

Json Questions::references(const Document& document, const Json& params) {
  const Mention* mention = mention_at_cursor(document, params);
  if (mention == nullptr) return nullptr;
  const Json* flag = member(params, {"context", "includeDeclaration"});
  const bool wants_declarations = flag == nullptr || *flag != false;
  Json places = Json::array();
  for (const Reference& reference :
       all_references(project_, analysis_of(document), *mention, should_go_on_)) {
    if (wants_declarations || !reference.is_declaration) places.push_back(reference.place);
  }
  return places;
}

Json Questions::highlights(const Document& document, const Json& params) {
  const Mention* mention = mention_at_cursor(document, params);
  if (mention == nullptr) return nullptr;
  Json ranges = Json::array();
  for (const Reference& reference : references_in(project_, analysis_of(document), *mention)) {
    ranges.push_back({{"range", reference.place.range}});
  }
  return ranges;
}

Json Questions::symbols(const Document& document, const Json& /*params*/) {
  Positions positions = project_.positions(*document.source);
  const auto flat_symbol = [&](const Entry& entry) {
    return Json{{"name", entry.name},
                {"kind", symbol_kind(client_, entry.kind)},
                {"location", Place{document.uri, positions.range(entry.span)}}};
  };
  Json list = Json::array();
  for (const Entry& entry : contents_of(Outline(document.source, project_.options()))) {
    list.push_back(client_.nests_symbols ? nested_symbol(client_, entry, positions) : flat_symbol(entry));
    if (client_.nests_symbols) continue;
    for (const Entry& constructor : entry.constructors)
      list.emplace_back(flat_symbol(constructor))["containerName"] = entry.name;
  }
  return list;
}

Json Questions::completion(const Document& document, const Json& params) {
  const auto [typed, completions] = completions_at(project_, Outline(document.source, project_.options()),
                                                   cursor(document, params), should_go_on_);
  const Json range = project_.positions(*document.source).range(typed);
  Json items = Json::array();
  for (const Completion& completion : completions) {
    Json item{{"label", completion.name},
              {"kind", completion_kind(client_, completion.kind)},
              {"sortText", fmt::format("{:06}", items.size())},
              {"textEdit", {{"range", range}, {"newText", completion.name}}}};
    if (!completion.detail.empty()) item["detail"] = completion.detail;
    if (!completion.documentation.empty()) item["documentation"] = completion.documentation;
    items.push_back(std::move(item));
  }
  // Further letters only narrow the list, which the client can do alone.
  return {{"isIncomplete", false}, {"items", std::move(items)}};
}

Json Questions::hints(const Document& document, const Json& params) {
  Positions positions = project_.positions(*document.source);
  const Range range = range_at(params, "range");
  const Span in_view{positions.offset(range.start), positions.offset(range.end)};
  Json list = Json::array();
  for (const auto& [offset, label] :
       inlay_hints(project_, Outline(document.source, project_.options()), in_view, should_go_on_))
    list.push_back({{"position", positions.point(offset)}, {"label", label}, {"paddingLeft", true}});
  return list;
}

Json Questions::tokens(const Document& document, const Json& /*params*/) {
  return {{"data", semantic_tokens(analysis_of(document), project_.positions(*document.source))}};
}

Json Questions::actions(const Document& document, const Json& params) {
  if (!client_.takes_action_literals && !client_.applies_edits) return Json::array();
  Positions positions = project_.positions(*document.source);
  const Range selection = range_at(params, "range");
  const std::uint32_t start = positions.offset(selection.start);
  const std::uint32_t end = positions.offset(selection.end);
  Json list = Json::array();
  for (const Action& action :
       actions_at(analysis_of(document), {std::min(start, end), std::max(start, end)})) {
    const std::string_view kind = action.mends == nullptr ? "refactor.rewrite" : "quickfix";
    if (!asks_for(params, kind)) continue;
    Json item{{"title", action.title}, {"kind", kind}};
    item["edit"]["changes"][document.uri].push_back(
        {{"range", positions.range(action.edit.span)},
         {"newText", with_line_ends(action.edit.text, document.line_end())}});
    if (!client_.takes_action_literals) {
      item["textDocument"] = {{"uri", document.uri}, {"version", document.version}};
      item = {{"title", action.title}, {"command", edit_command}, {"arguments", Json::array({item})}};
    } else if (const Diagnostic* error = action.mends) {
      item["diagnostics"].push_back(Problem{positions.range(error->location.span), Problem::Level::error,
                                            error->code, render::explanation(*error)});
    }
    list.push_back(std::move(item));
  }
  return list;
}

Json Questions::evaluate(const Document& document, const Json& params) {
  const auto [answer, diagnostics] =
      evaluation_of(project_, document, string_at(params, {"term"}), should_go_on_);
  Json result{{"diagnostics", diagnostics}};
  if (answer) result.update({{"value", answer->value}, {"type", answer->type}});
  return result;
}

Json Questions::execute(const Json& params) {
  const Json* arguments = member(params, {"arguments"});
  if (string_at(params, {"command"}) != edit_command || arguments == nullptr || !arguments->is_array() ||
      arguments->size() != 1)
    throw Refusal(ErrorCode::invalid_params, "that is not a command which a code action gave");
  const Json& action = arguments->front();
  const Document& document = document_in(project_, action);
  if (integer_at(action, {"textDocument", "version"}) != document.version)
    throw Refusal(ErrorCode::request_failed, "the file has changed since this action was offered");
  const Json* edits = member(action, {"edit", "changes", document.uri.c_str()});
  if (edits == nullptr || !edits->is_array() || edits->size() != 1)
    throw Refusal(ErrorCode::invalid_params, "the action has no edit");
  Json request{{"label", string_at(action, {"title"})}};
  request["edit"]["changes"][document.uri].push_back(
      {{"range", range_at(edits->front(), "range")}, {"newText", string_at(edits->front(), {"newText"})}});
  send_request(++requests_sent_, "workspace/applyEdit", std::move(request));
  return nullptr;
}

Json Questions::prepare_rename(const Document& document, const Json& params) {
  const Mention* mention = mention_at_cursor(document, params);
  if (mention == nullptr) return nullptr;
  require_renamable(project_, analysis_of(document), *mention);
  return project_.positions(*document.source).range(mention->span);
}

Json Questions::rename(const Document& document, const Json& params) {
  const std::string& new_name = string_at(params, {"newName"});
  forget();  // a file that is not open may have changed unannounced
  const Mention* mention = mention_at_cursor(document, params);
  if (mention == nullptr) throw CannotRename("there is no name here");
  Json changes = Json::object();
  for (const auto& [place, text] :
       lsp::rename(project_, analysis_of(document), *mention, new_name, should_go_on_))
    changes[place.uri].push_back({{"range", place.range}, {"newText", text}});
  return {{"changes", std::move(changes)}};
}

}  // namespace pi::lsp
