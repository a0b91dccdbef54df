#include <cstdio>

#include "app/repl/input.hpp"

namespace pi::app {
namespace {

class ScriptInput final : public Input {
 public:
  explicit ScriptInput(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  Line read(std::string_view /*prompt*/) override {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    std::string text;
    int byte = std::getchar();
    if (last_was_return_ && byte == '\n') byte = std::getchar();
    for (; byte != EOF && byte != '\n' && byte != '\r'; byte = std::getchar()) {
      if (text.size() == most_bytes_) return {Line::Kind::too_long};
      text += static_cast<char>(byte);
    }
    last_was_return_ = byte == '\r';
    if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
    return {byte == EOF && text.empty() ? Line::Kind::end : Line::Kind::text, std::move(text)};
  }

 private:
  std::size_t most_bytes_;
  bool last_was_return_ = false;
};

}  // namespace

std::unique_ptr<Input> script_input(std::size_t most_bytes) {
  return std::make_unique<ScriptInput>(most_bytes);
}

}  // namespace pi::app
