#include <pthread.h>

#include <condition_variable>
#include <mutex>
#include <system_error>

#include "app/lsp/protocol/inbox.hpp"

namespace pi::lsp {

struct Inbox::Reader {
  std::mutex mutex;
  std::condition_variable arrival;
  Queue queue;
  pthread_t thread{};

  void read_all() {
    FrameReader frames;
    for (bool is_over = false; !is_over; arrival.notify_one()) {
      Message message = next_message(frames);
      is_over = is_exit(message);
      const std::scoped_lock lock(mutex);
      queue.add(std::move(message));
    }
  }
};

Inbox::Inbox() : reader_(std::make_unique<Reader>()) {
  // A std::thread would ask for as much as `ulimit -s` says, which can be more than the process may have.
  constexpr std::size_t stack_bytes = std::size_t{2} << 20;
  const auto start = [](void* reader) -> void* {
    static_cast<Reader*>(reader)->read_all();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  const int refusal = pthread_create(&reader_->thread, &attributes, start, reader_.get());
  pthread_attr_destroy(&attributes);
  if (refusal != 0) throw std::system_error(refusal, std::generic_category(), "cannot start a thread");
}

Inbox::~Inbox() { pthread_join(reader_->thread, nullptr); }

Message Inbox::take() {
  std::unique_lock lock(reader_->mutex);
  reader_->arrival.wait(lock, [this] { return !reader_->queue.is_empty(); });
  return reader_->queue.pop();
}

std::optional<Message> Inbox::take_question() {
  if (reader_->queue.is_empty()) return std::nullopt;
  const std::scoped_lock lock(reader_->mutex);
  return reader_->queue.pop_question();
}

const Queue& Inbox::queue() { return reader_->queue; }

}  // namespace pi::lsp
