#include "app/lsp/protocol/queue.hpp"

namespace pi::lsp {
namespace {

bool is_news(const Message& message) {
  return message.kind == Message::Kind::notification || message.method == "shutdown";
}

}  // namespace

Message next_message(FrameReader& frames) {
  try {
    Frame frame = frames.next();
    if (frame.kind == Frame::Kind::body) return parse_message(std::move(frame.body));
    if (frame.kind == Frame::Kind::bad_header)
      return {.method = "the header has no valid Content-Length", .error = ErrorCode::parse_error};
  } catch (const std::bad_alloc&) {
    frames = {};
    return {.method = "there is no memory for the message", .error = ErrorCode::internal_error};
  }
  return {.kind = Message::Kind::notification, .method = "exit"};
}

void Queue::add(Message message) {
  if (message.kind == Message::Kind::notification && message.method.starts_with("$/")) {
    const Json* id = member(message.params, {"id"});
    if (message.method == "$/cancelRequest" && id != nullptr) cancel(*id);
  } else if (message.kind != Message::Kind::response) {
    news_ += is_news(message) ? 1 : 0;
    waiting_.push_back({std::move(message)});
    ++size_;
  }
}

void Queue::cancel(const Json& id) {
  if (id == current_id_) is_cancelled_ = true;
  for (Waiting& it : waiting_) it.is_cancelled |= it.message.id == id;
}

std::optional<Message> Queue::pop_question() {
  if (waiting_.empty() || is_news(waiting_.front().message)) return std::nullopt;
  return pop();
}

Message Queue::pop() {
  Waiting first = std::move(waiting_.front());
  waiting_.pop_front();
  --size_;
  news_ -= is_news(first.message) ? 1 : 0;
  current_id_ = first.message.id;
  is_cancelled_ = first.is_cancelled;
  return std::move(first.message);
}

}  // namespace pi::lsp
