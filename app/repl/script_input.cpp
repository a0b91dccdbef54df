#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <optional>

#include "app/repl/input.hpp"
#include "app/system/signals.hpp"

namespace pi::app {
namespace {

class ScriptInput final : public Input {
 public:
  explicit ScriptInput(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  Line read(std::string_view /*prompt*/) override {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    std::string text;
    std::optional<char> byte = next_byte();
    if (last_was_return_ && byte == '\n') byte = next_byte();
    for (; byte && byte != '\n' && byte != '\r'; byte = next_byte()) {
      if (text.size() == most_bytes_) return {Line::Kind::too_long};
      text += *byte;
    }
    last_was_return_ = byte == '\r';
    if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
    if (ending_ && (text.empty() || ending_->kind != Line::Kind::end)) return *ending_;
    return {Line::Kind::text, std::move(text)};
  }

 private:
  std::optional<char> next_byte() {
    while (unread_.empty() && !ending_) refill();
    if (unread_.empty()) return std::nullopt;
    const char byte = unread_.front();
    unread_.remove_prefix(1);
    return byte;
  }

  void refill() {
    if (!HeldSignals({}).wait().has_input) {
      ending_ = {Line::Kind::cancelled};
      return;
    }
    const ssize_t count = ::read(STDIN_FILENO, buffer_.data(), buffer_.size());
    if (count > 0) {
      unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
    } else if (count == 0) {
      ending_ = {Line::Kind::end};
    } else if (errno != EINTR && errno != EAGAIN) {
      ending_ = {Line::Kind::unreadable, std::strerror(errno)};
    }
  }

  std::size_t most_bytes_;
  bool last_was_return_ = false;
  std::array<char, 4096> buffer_{};
  std::string_view unread_;
  std::optional<Line> ending_;
};

}  // namespace

std::unique_ptr<Input> script_input(std::size_t most_bytes) {
  return std::make_unique<ScriptInput>(most_bytes);
}

}  // namespace pi::app
