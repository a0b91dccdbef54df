// Every run pays for this, so it allocates little and uses no streams.
#include <fcntl.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <climits>
#include <cstdint>
#include <span>
#include <string_view>

#include "app/platform/platform.hpp"

namespace pi::app::platform {
namespace {

/// Empty if it cannot be read.
std::string_view start_of_file(const char* path, std::span<char> buffer) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return {};
  const ssize_t size = read(descriptor, buffer.data(), buffer.size());
  close(descriptor);
  return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

/// A container may see its own group at `mount`, under a path that it cannot see, so each ancestor is tried.
std::size_t least_limit(std::string_view mount, std::string_view group, std::string_view file) {
  std::array<char, PATH_MAX> path;
  if (mount.size() + group.size() + file.size() >= path.size()) return SIZE_MAX;
  if (group == "/") group = {};
  char* const groups = path.data() + mount.copy(path.data(), mount.size());
  group.copy(groups, group.size());
  for (std::size_t least = SIZE_MAX;; group = group.substr(0, group.rfind('/'))) {
    groups[group.size() + file.copy(groups + group.size(), file.size())] = '\0';
    std::array<char, 32> buffer;
    const std::string_view text = start_of_file(path.data(), buffer);
    std::size_t limit = SIZE_MAX;  // which the word "max" leaves as it is
    std::from_chars(text.data(), text.data() + text.size(), limit);
    least = std::min(least, limit);
    if (!group.starts_with('/')) return least;
  }
}

bool lists_memory(std::string_view controllers) {
  return controllers == "memory" || controllers.starts_with("memory,") || controllers.ends_with(",memory") ||
         controllers.find(",memory,") != std::string_view::npos;
}

void tune_allocator() {
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1);  // a thread's own arena reserves address space 128 MiB at a time
  // The tokens of a large file then leave their pages to its terms, and fresh pages are slow to touch.
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

}  // namespace

std::size_t container_memory() {
  std::array<char, 8192> buffer;
  std::string_view unified;
  // Each line is NUMBER:CONTROLLERS:GROUP, and that of v2 has no controllers.
  for (std::string_view rest = start_of_file("/proc/self/cgroup", buffer); !rest.empty();) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    line.remove_prefix(line.find(':') + 1);
    const std::string_view controllers = line.substr(0, line.find(':'));
    const std::string_view group = line.substr(std::min(controllers.size() + 1, line.size()));
    if (lists_memory(controllers))
      return least_limit("/sys/fs/cgroup/memory", group, "/memory.limit_in_bytes");
    if (controllers.empty()) unified = group;
  }
  return least_limit("/sys/fs/cgroup", unified, "/memory.max");
}

void prepare_heap(std::size_t bytes) {
  tune_allocator();
  rlimit data{};
  if (getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur = std::min<rlim_t>(data.rlim_cur, bytes);
  setrlimit(RLIMIT_DATA, &data);
}

std::size_t peak_bytes() {
  constexpr std::size_t kibibyte = 1024;
  constexpr std::string_view field = "VmHWM:";
  std::array<char, 8192> buffer;
  const std::string_view status = start_of_file("/proc/self/status", buffer);
  std::size_t peak = 0;
  if (const std::size_t digits = status.find_first_of("0123456789", status.find(field));
      digits < status.size()) {
    std::from_chars(status.data() + digits, status.data() + status.size(), peak);
  } else if (rusage usage{}; getrusage(RUSAGE_SELF, &usage) == 0) {
    peak = static_cast<std::size_t>(usage.ru_maxrss);  // which includes the process that started this one
  }
  return peak * kibibyte;
}

std::string executable_path(const char* /*started_as*/) {
  std::array<char, PATH_MAX> buffer;
  const ssize_t size = readlink("/proc/self/exe", buffer.data(), buffer.size());
  return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

}  // namespace pi::app::platform
