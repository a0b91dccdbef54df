// fuzzer TARGET [libFuzzer's arguments]. It has a `main` of its own, as the product runs on a guarded stack.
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
  const auto* target = std::ranges::find(targets, argc > 1 ? argv[1] : "", &pi::fuzz::Target::name);
  if (target == targets.end()) {
    std::fputs("usage: fuzzer TARGET [libFuzzer's arguments]\n", stderr);
    return 2;
  }
  const Callback callback =
      callbacks_for(std::make_index_sequence<targets.size()>())[target - targets.begin()];
  argv[1] = argv[0];
  --argc, ++argv;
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
