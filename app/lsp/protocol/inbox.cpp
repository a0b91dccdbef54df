#include "app/lsp/protocol/inbox.hpp"

#include <system_error>

#include "app/lsp/protocol/frames.hpp"

namespace pi::lsp {
namespace {

bool is_news(const Message& message) {
  return message.kind == Message::Kind::notification || message.method == "shutdown";
}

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

}  // namespace

Inbox::Inbox() {
  // A std::thread would ask for as much as `ulimit -s` says, which can be more than the process may have.
  constexpr std::size_t stack_bytes = std::size_t{2} << 20;
  const auto start = [](void* inbox) -> void* {
    static_cast<Inbox*>(inbox)->read_all();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  const int refusal = pthread_create(&reader_, &attributes, start, this);
  pthread_attr_destroy(&attributes);
  if (refusal != 0) throw std::system_error(refusal, std::generic_category(), "cannot start a thread");
}

Inbox::~Inbox() { pthread_join(reader_, nullptr); }

void Inbox::read_all() {
  FrameReader frames;
  for (bool is_over = false; !is_over;) {
    Message message = next_message(frames);
    const bool is_notification = message.kind == Message::Kind::notification;
    is_over = is_notification && message.method == "exit";
    if (is_notification && message.method.starts_with("$/")) {
      const Json* id = member(message.params, {"id"});
      if (message.method == "$/cancelRequest" && id != nullptr) cancel(*id);
    } else if (message.kind != Message::Kind::response) {
      put(std::move(message));
    }
  }
}

void Inbox::put(Message message) {
  {
    const std::scoped_lock lock(mutex_);
    news_ += is_news(message) ? 1 : 0;
    waiting_.push_back({std::move(message)});
    ++size_;
  }
  arrival_.notify_one();
}

void Inbox::cancel(const Json& id) {
  const std::scoped_lock lock(mutex_);
  if (id == current_id_) is_cancelled_ = true;
  for (Waiting& it : waiting_) it.is_cancelled |= it.message.id == id;
}

Message Inbox::take() {
  std::unique_lock lock(mutex_);
  arrival_.wait(lock, [this] { return !waiting_.empty(); });
  return pop();
}

std::optional<Message> Inbox::take_question() {
  if (is_empty()) return std::nullopt;
  const std::scoped_lock lock(mutex_);
  if (is_news(waiting_.front().message)) return std::nullopt;
  return pop();
}

Message Inbox::pop() {
  Waiting first = std::move(waiting_.front());
  waiting_.pop_front();
  --size_;
  news_ -= is_news(first.message) ? 1 : 0;
  current_id_ = first.message.id;
  is_cancelled_ = first.is_cancelled;
  return std::move(first.message);
}

}  // namespace pi::lsp
