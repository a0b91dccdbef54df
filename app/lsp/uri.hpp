// Between paths and `file:` URIs.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace pi::lsp {

/// Nothing unless the URI names a file of this machine.
std::optional<std::filesystem::path> path_of(std::string_view uri);

std::string uri_of(const std::filesystem::path& path);

}  // namespace pi::lsp
