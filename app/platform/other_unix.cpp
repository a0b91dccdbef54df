// For macOS and the BSDs. It uses nothing beyond POSIX, so it can be tested on Linux.
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <string_view>

#include "app/platform/platform.hpp"
#include "app/system/console.hpp"
#include "typecheck/modules/paths.hpp"

namespace pi::app::platform {

std::size_t container_memory() { return SIZE_MAX; }

void prepare_heap(std::size_t /*bytes*/) {}

std::size_t peak_bytes() {
#ifdef __APPLE__
  constexpr std::size_t unit = 1;
#else
  constexpr std::size_t unit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::size_t>(usage.ru_maxrss) * unit;
}

/// Looks for it as the shell did.
std::string executable_path(const char* started_as) {
  if (std::string_view(started_as).find('/') != std::string_view::npos) return real_path(started_as).string();
  for (std::string_view folders = environment("PATH"); !folders.empty();) {
    const std::string_view folder = folders.substr(0, folders.find(':'));
    const std::filesystem::path file = std::filesystem::path(folder) / started_as;
    if (kind_of_file(file) == FileKind::regular && access(file.c_str(), X_OK) == 0)
      return real_path(file).string();
    folders.remove_prefix(std::min(folder.size() + 1, folders.size()));
  }
  return {};
}

}  // namespace pi::app::platform
