// Messages that have been read and not yet handled.
#pragma once

#include <atomic>
#include <deque>
#include <optional>

#include "app/lsp/protocol/frames.hpp"
#include "app/lsp/protocol/messages.hpp"

namespace pi::lsp {

/// The end of the input counts as `exit`.
Message next_message(FrameReader& frames);

inline bool is_exit(const Message& message) {
  return message.kind == Message::Kind::notification && message.method == "exit";
}

/// Its three questions may be asked while another thread changes it.
class Queue {
 public:
  /// A cancellation takes effect at once, and a response is dropped.
  void add(Message message);
  Message pop();
  /// The next message, if there is one and it changes nothing.
  std::optional<Message> pop_question();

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

  void cancel(const Json& id);

  std::deque<Waiting> waiting_;
  Json current_id_;
  std::atomic<std::size_t> size_ = 0;
  std::atomic<std::size_t> news_ = 0;
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace pi::lsp
