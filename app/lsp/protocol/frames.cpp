#include "app/lsp/protocol/frames.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <utility>

namespace pi::lsp {
namespace {

/// After a call that failed: whether to make it again. A client may hand over descriptors that do not block.
bool wait_to_retry(int descriptor, short event) {
  pollfd wanted{descriptor, event, 0};
  return errno == EINTR || (errno == EAGAIN && (poll(&wanted, 1, -1) >= 0 || errno == EINTR));
}

/// The length that a header gives. It need not start the line, which may hold the rest of a bad message.
std::optional<std::size_t> content_length(std::string line) {
  constexpr std::string_view field = "content-length:";
  constexpr std::size_t longest = std::size_t{256} << 20;
  for (char& letter : line)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  const std::size_t start = line.rfind(field);
  const std::size_t digits =
      start == std::string::npos ? start : line.find_first_not_of(" \t", start + field.size());
  if (digits == std::string::npos) return std::nullopt;
  const char* const last = line.data() + line.find_last_not_of(" \t") + 1;
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(line.data() + digits, last, length);
  return error == std::errc() && end == last && length <= longest ? std::optional(length) : std::nullopt;
}

}  // namespace

Frame FrameReader::next() {
  std::optional<std::size_t> length;
  for (bool has_header = false;;) {
    std::optional<std::string> header = line();
    if (!header) return {Frame::Kind::end_of_input};
    if (header->empty() && has_header) break;
    has_header |= !header->empty();
    if (const auto given = content_length(std::move(*header))) length = given;
  }
  if (!length) return {Frame::Kind::bad_header};
  while (buffer_.size() - taken_ < *length) {
    if (!read_more()) return {Frame::Kind::end_of_input};
  }
  Frame frame{Frame::Kind::body, buffer_.substr(taken_, *length)};
  taken_ += *length;
  return frame;
}

bool FrameReader::has_input() const {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return buffer_.find_first_not_of("\r\n", taken_) != std::string::npos || poll(&input, 1, 0) > 0;
}

std::optional<std::string> FrameReader::line() {
  constexpr std::size_t longest = 4096;
  while (buffer_.find('\n', taken_) == std::string::npos) {
    taken_ = std::max(taken_ + longest, buffer_.size()) - longest;  // only its end can be a header
    if (!read_more()) return std::nullopt;
  }
  std::string text = buffer_.substr(taken_, buffer_.find('\n', taken_) - taken_);
  taken_ += text.size() + 1;
  if (text.ends_with('\r')) text.pop_back();
  return text;
}

bool FrameReader::read_more() {
  constexpr std::size_t chunk = std::size_t{64} << 10;
  buffer_.erase(0, std::exchange(taken_, 0));
  const std::size_t size = buffer_.size();
  buffer_.resize(size + chunk);
  ssize_t count = 0;
  do {
    count = read(STDIN_FILENO, buffer_.data() + size, chunk);
  } while (count < 0 && wait_to_retry(STDIN_FILENO, POLLIN));
  buffer_.resize(size + static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  return count > 0;
}

void write_frame(std::string_view body) {
  const std::string frame = fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
  for (std::string_view rest = frame; !rest.empty();) {
    const ssize_t count = write(STDOUT_FILENO, rest.data(), rest.size());
    if (count < 0 && !wait_to_retry(STDOUT_FILENO, POLLOUT)) return;
    rest.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
}

}  // namespace pi::lsp
