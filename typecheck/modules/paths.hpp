// Questions about files and folders. WebAssembly's standard library has paths, but none of their operations.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace pi {

enum class FileKind : std::uint8_t { missing, regular, folder, other };

/// Of what a link leads to.
FileKind kind_of_file(const std::filesystem::path& path);
bool is_link(const std::filesystem::path& path);

/// Without `.` and `..`, and without a look at any file.
std::filesystem::path absolute_path(const std::filesystem::path& path);

/// The same with links resolved, as far as the path exists.
std::filesystem::path real_path(const std::filesystem::path& path);

/// The paths of what a folder holds, sorted. None if it cannot be read.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder);

}  // namespace pi
