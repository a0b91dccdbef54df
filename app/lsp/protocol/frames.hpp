// The protocol's envelope: headers, a blank line, and as many bytes as `Content-Length` says.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pi::lsp {

struct Frame {
  enum class Kind : std::uint8_t { body, bad_header, end_of_input };

  Kind kind;
  std::string body;
};

/// Reads standard input. After a bad header it finds its footing at the next `Content-Length`.
class FrameReader {
 public:
  Frame next();
  /// Whether a frame has begun to arrive, or the input has ended.
  bool has_input() const;

 private:
  std::optional<std::string> line();
  bool read_more();

  std::string buffer_;
  std::size_t taken_ = 0;
};

/// Writes to standard output. If the client has gone, the end of the input will tell.
void write_frame(std::string_view body);

}  // namespace pi::lsp
