// The messages that have arrived while the checker was busy.
#pragma once

#include <memory>

#include "app/lsp/protocol/queue.hpp"

namespace pi::lsp {

/// Reads standard input until `exit`: on a thread of its own, or where there are none, whenever it is asked.
/// It must not be destroyed before `exit` has been taken.
class Inbox {
 public:
  Inbox();
  Inbox(const Inbox&) = delete;
  Inbox& operator=(const Inbox&) = delete;
  ~Inbox();

  /// Waits for the next message.
  Message take();
  std::optional<Message> take_question();
  /// For its questions, which are asked many times in a check.
  const Queue& queue();

 private:
  struct Reader;
  std::unique_ptr<Reader> reader_;
};

}  // namespace pi::lsp
