#include "typecheck/modules/paths.hpp"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <memory>
#include <string_view>

namespace pi {
namespace {

std::filesystem::path from_root(const std::filesystem::path& path) {
  std::array<char, PATH_MAX> folder;
  return path.is_absolute() || getcwd(folder.data(), folder.size()) == nullptr ? path : folder.data() / path;
}

/// `links_left` ends a cycle of links.
std::filesystem::path with_links_resolved(const std::filesystem::path& absolute, int& links_left) {
  std::filesystem::path resolved;
  for (const std::filesystem::path& part : absolute) {
    if (part == "." || part.empty()) continue;
    resolved = part == ".." ? resolved.parent_path() : resolved / part;
    std::array<char, PATH_MAX> target;
    const ssize_t size = links_left > 0 ? readlink(resolved.c_str(), target.data(), target.size()) : 0;
    if (size <= 0) continue;
    --links_left;
    resolved = with_links_resolved(
        resolved.parent_path() / std::string_view(target.data(), static_cast<std::size_t>(size)), links_left);
  }
  return resolved;
}

}  // namespace

FileKind kind_of_file(const std::filesystem::path& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return FileKind::missing;
  return S_ISREG(status.st_mode)   ? FileKind::regular
         : S_ISDIR(status.st_mode) ? FileKind::folder
                                   : FileKind::other;
}

bool is_link(const std::filesystem::path& path) {
  struct stat status{};
  return lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
}

std::filesystem::path absolute_path(const std::filesystem::path& path) {
  return from_root(path).lexically_normal();
}

std::filesystem::path real_path(const std::filesystem::path& path) {
#ifndef __wasi__
  if (std::array<char, PATH_MAX> whole; realpath(path.c_str(), whole.data()) != nullptr) return whole.data();
#endif
  int links_left = 40;
  return with_links_resolved(from_root(path), links_left);
}

std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> entries;
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.empty() ? "." : folder.c_str()), closedir);
  if (!listing) return entries;
  for (const dirent* entry = readdir(listing.get()); entry != nullptr; entry = readdir(listing.get())) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") entries.push_back(folder / name);
  }
  std::ranges::sort(entries);
  return entries;
}

}  // namespace pi
