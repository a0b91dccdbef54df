#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <rebound/stack.hpp>

#include "app/platform/platform.hpp"

namespace pi::app::platform {

std::size_t address_space() {
  std::size_t allowed = SIZE_MAX;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit space{}; getrlimit(resource, &space) == 0 && space.rlim_cur < allowed)
      allowed = static_cast<std::size_t>(space.rlim_cur);
  }
  return allowed;
}

std::size_t physical_memory() {
  const long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? static_cast<std::size_t>(pages * sysconf(_SC_PAGESIZE)) : SIZE_MAX;
}

void run_on_stack(const std::function<void()>& work, std::size_t bytes) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  const auto with_signals = [&] {
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    work();
  };
  rebound::run_on_deep_stack(with_signals, bytes);
}

std::optional<std::uint32_t> calls_before_compiling() { return std::nullopt; }

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

unsigned terminal_width(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

}  // namespace pi::app::platform
