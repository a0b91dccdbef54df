// The server's life: messages first, in order, and checks whenever none is waiting.
#include "app/lsp/server.hpp"

#include "app/lsp/protocol/conversions.hpp"
#include "app/lsp/protocol/inbox.hpp"
#include "app/lsp/protocol/questions.hpp"

namespace pi::lsp {
namespace {

void warn(const char* method, const std::string& text) {
  constexpr int warning = 2;
  send_notification(method, {{"type", warning}, {"message", "pi-forall: " + text}});
}

std::vector<Change> changes_in(const Json& params) {
  const Json* list = member(params, {"contentChanges"});
  if (list == nullptr || !list->is_array())
    throw Refusal(ErrorCode::invalid_params, "`contentChanges` must be a list");
  std::vector<Change> changes;
  for (const Json& change : *list) {
    changes.push_back({std::nullopt, string_at(change, {"text"})});
    if (member(change, {"range"}) != nullptr) changes.back().range = range_at(change, "range");
  }
  return changes;
}

}  // namespace

/// The time between `initialize` and `shutdown`.
class Conversation {
 public:
  Conversation(Handshake handshake, Inbox& inbox)
      : handshake_(std::move(handshake)),
        project_(handshake_.options, handshake_.client.encoding, handshake_.roots),
        questions_(project_, handshake_.client, [&inbox] { return !inbox.queue().is_cancelled(); }) {}

  Json answer(const Message& request) { return questions_.answer(request.method, request.params); }

  void note(const std::string& method, const Json& params) {
    questions_.forget();
    if (method == "initialized") {
      for (const std::string& complaint : handshake_.complaints) warn("window/showMessage", complaint);
      if (handshake_.client.watches_files) ask_to_watch_files();
    } else if (method == "textDocument/didOpen") {
      project_.open(string_at(params, {"textDocument", "uri"}),
                    integer_at(params, {"textDocument", "version"}),
                    string_at(params, {"textDocument", "text"}));
    } else if (method == "textDocument/didChange") {
      project_.change(document_in(project_, params), integer_at(params, {"textDocument", "version"}),
                      changes_in(params));
    } else if (method == "textDocument/didClose") {
      const Document& document = document_in(project_, params);
      publish(document, {});
      project_.close(document);
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      project_.note_change_on_disk();
    }
  }

  Document* most_due() { return project_.most_due(); }

  void check(Document& document, const ShouldGoOn& should_go_on) {
    try {
      find_problems(project_, document, should_go_on,
                    [&](const auto& problems) { publish(document, problems); });
    } catch (const Abandoned&) {
      return;  // it is still due
    } catch (const std::exception& error) {
      document.due = Document::Due::nothing;
      warn("window/showMessage", "cannot check " + document.source->name() + ": " + error.what());
    }
  }

 private:
  static void publish(const Document& document, const std::vector<Problem>& problems) {
    send_notification("textDocument/publishDiagnostics",
                      {{"uri", document.uri}, {"version", document.version}, {"diagnostics", problems}});
  }

  Handshake handshake_;
  Project project_;
  Questions questions_;
};

class Server::State {
 public:
  explicit State(Options options) : options_(std::move(options)) {}

  int run() {
    for (;;) {
      if (Document* document = inbox_.queue().is_empty() ? most_due() : nullptr) {
        check(*document);
        continue;
      }
      const Message message = inbox_.take();
      if (is_exit(message)) return is_shut_down_ ? 0 : 1;
      handle(message);
    }
  }

  bool catch_up() {
    for (;;) {
      while (!inbox_.queue().is_empty()) handle(inbox_.take());
      Document* document = most_due();
      if (document == nullptr || document->due == Document::Due::full_check) return document != nullptr;
      check(*document);
    }
  }

  Document* most_due() { return conversation_ ? conversation_->most_due() : nullptr; }

  void check(Document& document) {
    conversation_->check(document, [&] { return attend_during_check(document); });
  }

 private:
  /// A full check can take minutes. Questions are answered in the middle of it, each by a checker of its
  /// own, so that they neither wait for it nor make it start again.
  bool attend_during_check(const Document& document) {
    while (document.due == Document::Due::full_check) {
      const std::optional<Message> question = inbox_.take_question();
      if (!question) break;
      handle(*question);
    }
    return !inbox_.queue().has_news();
  }

  void handle(const Message& message) {
    try {
      if (message.kind == Message::Kind::malformed) throw Refusal(message.error, message.method);
      if (message.kind == Message::Kind::request) {
        send_result(message.id, answer(message));
      } else if (conversation_) {
        conversation_->note(message.method, message.params);
      }
    } catch (const Refusal& refusal) {
      refuse(message, refusal);
    } catch (const Abandoned&) {
      refuse(message, {ErrorCode::request_cancelled, "the request was cancelled"});
    } catch (const std::exception& error) {
      refuse(message, {ErrorCode::internal_error, error.what()});
    }
  }

  /// The protocol allows no reply to a notification.
  static void refuse(const Message& message, const Refusal& refusal) {
    if (message.kind != Message::Kind::notification) return send_error(message.id, refusal);
    warn("window/logMessage", "ignored " + message.method + ": " + refusal.what());
  }

  Json answer(const Message& request) {
    if (is_shut_down_) throw Refusal(ErrorCode::invalid_request, "the server has been shut down");
    if (request.method == "initialize") return initialize(request.params);
    if (!conversation_) throw Refusal(ErrorCode::server_not_initialized, "`initialize` must come first");
    if (request.method != "shutdown") return conversation_->answer(request);
    conversation_.reset();
    is_shut_down_ = true;
    return nullptr;
  }

  Json initialize(const Json& params) {
    if (conversation_) throw Refusal(ErrorCode::invalid_request, "the server is already initialised");
    Handshake handshake = read_handshake(params, options_);
    Json offer = offer_to(handshake.client);
    conversation_ = std::make_unique<Conversation>(std::move(handshake), inbox_);
    return offer;
  }

  Options options_;
  Inbox inbox_;
  std::unique_ptr<Conversation> conversation_;
  bool is_shut_down_ = false;
};

Server::Server(Options options) : state_(std::make_unique<State>(std::move(options))) {}
Server::~Server() = default;

int Server::run() { return state_->run(); }
bool Server::catch_up() { return state_->catch_up(); }

void Server::make_full_check() {
  if (Document* document = state_->most_due()) state_->check(*document);
}

}  // namespace pi::lsp
