#include "app/process.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <rebound/stack.hpp>

#include "app/console.hpp"
#include "app/memory_meter.hpp"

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

}  // namespace

void fit_to_machine(Limits& limits) {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit space{};
    if (getrlimit(resource, &space) != 0 || space.rlim_cur == RLIM_INFINITY) continue;
    // The stack may be as large again, and the last third is for text and trees.
    limits.memory =
        std::min(limits.memory, (space.rlim_cur - std::min<rlim_t>(space.rlim_cur, overhead)) / 3);
  }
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

std::filesystem::path find_standard_library() {
  if (const std::string chosen(environment("PI_FORALL_STDLIB")); !chosen.empty()) return resolved(chosen);
  std::array<char, PATH_MAX> buffer;
  const ssize_t size = readlink("/proc/self/exe", buffer.data(), buffer.size());
  if (size <= 0) return {};
  const std::string_view executable(buffer.data(), static_cast<std::size_t>(size));
  const std::string folder(executable.substr(0, executable.rfind('/') + 1));
  for (const char* place : {PI_FORALL_BUILT_STDLIB, PI_FORALL_INSTALLED_STDLIB}) {
    if (std::string found = resolved(folder + place); !found.empty()) return found;
  }
  return {};
}

}  // namespace pi::app
