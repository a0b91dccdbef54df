#include "app/lsp/uri.hpp"

#include <fmt/core.h>

#include <charconv>

#include "typecheck/modules/paths.hpp"

namespace pi::lsp {

std::optional<std::filesystem::path> path_of(std::string_view uri) {
  for (const std::string_view prefix : {"file://localhost/", "file:///", "file:/"}) {
    if (!uri.starts_with(prefix)) continue;
    uri.remove_prefix(prefix.size());
    if (prefix == "file:/" && uri.starts_with('/')) break;  // file://host/
    std::string path = "/";
    while (!uri.empty()) {
      unsigned char byte = 0;
      const bool is_escape = uri.size() >= 3 && uri.front() == '%' &&
                             std::from_chars(&uri[1], &uri[1] + 2, byte, 16).ptr == &uri[1] + 2 && byte != 0;
      path += is_escape ? static_cast<char>(byte) : uri.front();
      uri.remove_prefix(is_escape ? 3 : 1);
    }
    return std::filesystem::path(path).lexically_normal();
  }
  return std::nullopt;
}

std::string uri_of(const std::filesystem::path& path) {
  constexpr std::string_view unescaped =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
  std::string uri = "file://";
  for (const char byte : absolute_path(path).string()) {
    uri += unescaped.find(byte) != std::string_view::npos
               ? std::string(1, byte)
               : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

}  // namespace pi::lsp
