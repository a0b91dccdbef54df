#include "app/system/process.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <rebound/stack.hpp>

#include "app/system/console.hpp"
#include "app/system/container.hpp"
#include "app/system/memory_meter.hpp"

namespace pi::app {
namespace {

/// For the code, the libraries, and reporting that the rest has run out.
constexpr std::size_t overhead = 64 * mebibyte;

/// Only the part that a recursion reaches costs memory.
std::size_t stack_bytes(const Limits& limits) {
  return std::max(limits.memory / 2, std::clamp(limits.memory, 8 * mebibyte, 512 * mebibyte));
}

void limit_heap(std::size_t bytes) {
  rlimit data{};
  if (is_sanitized || getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur = std::min<rlim_t>(data.rlim_cur, bytes);
  setrlimit(RLIMIT_DATA, &data);
}

/// Empty if there is nothing at `path`.
std::string resolved(const std::string& path) {
  std::array<char, PATH_MAX> buffer;
  return realpath(path.c_str(), buffer.data()) == nullptr ? "" : buffer.data();
}

/// With its final slash; empty if the system does not tell.
std::string executable_folder() {
  std::array<char, PATH_MAX> buffer;
  const ssize_t size = readlink("/proc/self/exe", buffer.data(), buffer.size());
  const std::string_view executable(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  return std::string(executable.substr(0, executable.rfind('/') + 1));
}

}  // namespace

void fit_to_machine(Limits& limits) {
  std::size_t allowed = container_memory();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit space{};
    if (getrlimit(resource, &space) == 0) allowed = std::min<rlim_t>(allowed, space.rlim_cur);
  }
  // The stack may be as large again, and the last third is for text and trees.
  limits.memory = std::min(limits.memory, (allowed - std::min(allowed, overhead)) / 3);
  const long pages = sysconf(_SC_PHYS_PAGES);
  if (pages > 0) limits.memory = std::min(limits.memory, static_cast<std::size_t>(pages * getpagesize() / 2));
  limits.memory = std::max(limits.memory / mebibyte * mebibyte, mebibyte);
}

void run_within(const Limits& limits, const std::function<void()>& work) {
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1);  // a thread's own arena reserves address space 128 MiB at a time
#endif
  limit_heap(stack_bytes(limits) + (2 * limits.memory) + overhead);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  const auto with_signals = [&] {
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    work();
  };
  rebound::run_on_deep_stack(with_signals, stack_bytes(limits));
}

void find_standard_library(Options& options) {
  const auto is_at = [&](const std::string& place) {
    options.standard_library = resolved(place);
    if (!options.standard_library.empty()) return true;
    options.missing_library.push_back(std::filesystem::path(place).lexically_normal());
    return false;
  };
  if (const std::string chosen(environment("PI_FORALL_STDLIB")); !chosen.empty()) {
    is_at(chosen);
    return;
  }
  const std::string folder = executable_folder();
  if (folder.empty()) {
    options.missing_library = {PI_FORALL_INSTALLED_STDLIB};
  } else if (is_at(folder + PI_FORALL_BUILT_STDLIB) || is_at(folder + PI_FORALL_INSTALLED_STDLIB)) {
    options.missing_library.clear();
  }
}

}  // namespace pi::app
