// libFuzzer under a `main` of our own, since the product runs on a guarded stack.
#include <pthread.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <rebound/stack.hpp>

#include "tests/fuzz/targets.hpp"

using Callback = int (*)(const std::uint8_t* data, std::size_t size);
extern "C" int LLVMFuzzerRunDriver(int* argc, char*** argv, Callback callback);

namespace {

using pi::fuzz::targets;

/// libFuzzer takes a plain function, so each target gets one.
template <std::size_t... positions> constexpr auto callbacks_for(std::index_sequence<positions...> /*all*/) {
  return std::array<Callback, targets.size()>{[](const std::uint8_t* data, std::size_t size) noexcept {
    targets[positions].run({reinterpret_cast<const char*>(data), size});
    return 0;
  }...};
}

/// libFuzzer notices a time-out only when its alarm rings on the thread that fuzzes.
void change_alarm(int how) {
  sigset_t alarm;
  sigemptyset(&alarm);
  sigaddset(&alarm, SIGALRM);
  pthread_sigmask(how, &alarm, nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  // libFuzzer ignores a flag with two dashes, and hands it on to the processes that it starts.
  const auto* target = std::ranges::find_if(targets, [&](const pi::fuzz::Target& each) {
    return std::find(argv, argv + argc, "--target=" + std::string(each.name)) != argv + argc;
  });
  if (target == targets.end()) {
    std::fputs("usage: fuzzer --target=NAME [libFuzzer's arguments]\n", stderr);
    return 2;
  }
  const Callback callback =
      callbacks_for(std::make_index_sequence<targets.size()>())[target - targets.begin()];
  int status = 0;
  change_alarm(SIG_BLOCK);
  rebound::run_on_deep_stack(
      [&] {
        change_alarm(SIG_UNBLOCK);
        status = LLVMFuzzerRunDriver(&argc, &argv, callback);
      },
      pi::fuzz::stack_bytes);
  return status;
}
