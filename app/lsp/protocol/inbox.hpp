// The messages that have arrived while the checker was busy.
#pragma once

#include <pthread.h>

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "app/lsp/protocol/messages.hpp"

namespace pi::lsp {

/// Reads standard input on a thread of its own, until `exit` or the end of the input, which counts as one.
/// It must not be destroyed before that has been taken.
class Inbox {
 public:
  Inbox();
  Inbox(const Inbox&) = delete;
  Inbox& operator=(const Inbox&) = delete;
  ~Inbox();

  /// Waits for the next message.
  Message take();
  /// The next message, if there is one and it changes nothing.
  std::optional<Message> take_question();

  bool is_empty() const { return size_ == 0; }
  /// Whether a message waits that could make the check under way pointless: an edit, or the end.
  bool has_news() const { return news_ != 0; }
  /// Whether the client has withdrawn the request that was taken last.
  bool is_cancelled() const { return is_cancelled_; }

 private:
  struct Waiting {
    Message message;
    bool is_cancelled = false;
  };

  void read_all();
  void put(Message message);
  void cancel(const Json& id);
  Message pop();

  std::mutex mutex_;
  std::condition_variable arrival_;
  std::deque<Waiting> waiting_;
  Json current_id_;
  // These are read without the lock, many times in a check.
  std::atomic<std::size_t> size_ = 0;
  std::atomic<std::size_t> news_ = 0;
  std::atomic<bool> is_cancelled_ = false;
  pthread_t reader_{};
};

}  // namespace pi::lsp
