#include "app/lsp/protocol/inbox.hpp"

namespace pi::lsp {

struct Inbox::Reader {
  FrameReader frames;
  Queue queue;
  bool is_over = false;

  void read_one() {
    Message message = next_message(frames);
    is_over = is_exit(message);
    queue.add(std::move(message));
  }

  void read_what_has_arrived() {
    while (!is_over && frames.has_input()) read_one();
  }
};

Inbox::Inbox() : reader_(std::make_unique<Reader>()) {}

Inbox::~Inbox() = default;

Message Inbox::take() {
  while (reader_->queue.is_empty()) reader_->read_one();
  return reader_->queue.pop();
}

std::optional<Message> Inbox::take_question() {
  reader_->read_what_has_arrived();
  return reader_->queue.pop_question();
}

const Queue& Inbox::queue() {
  reader_->read_what_has_arrived();
  return reader_->queue;
}

}  // namespace pi::lsp
