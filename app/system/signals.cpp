#include "app/system/signals.hpp"

#include <sys/select.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdint>

namespace pi::app {
namespace {

/// One bit for each signal. A signal handler can reach nothing but a global.
constinit std::atomic<std::uint32_t> noted_signals = 0;

constexpr std::uint32_t bit_of(int signal) { return 1U << static_cast<unsigned>(signal); }

bool take_signal(int signal) { return (noted_signals.fetch_and(~bit_of(signal)) & bit_of(signal)) != 0; }

void note_from_now(int signal) {
  struct sigaction action{};
  action.sa_handler = [](int caught) { noted_signals |= bit_of(caught); };
  sigaction(signal, &action, nullptr);
}

}  // namespace

void catch_interrupts() { note_from_now(SIGINT); }

bool is_interrupted() { return (noted_signals & bit_of(SIGINT)) != 0; }

bool take_interrupt() { return take_signal(SIGINT); }

HeldSignals::HeldSignals(std::initializer_list<int> signals) {
  outer_actions_.reserve(signals.size());
  sigset_t held;
  sigemptyset(&held);
  sigaddset(&held, SIGINT);
  for (const int signal : signals) sigaddset(&held, signal);
  pthread_sigmask(SIG_BLOCK, &held, &outer_mask_);
  for (const int signal : signals) {
    struct sigaction outer{};
    if (sigaction(signal, nullptr, &outer) != 0 || outer.sa_handler == SIG_IGN) continue;
    outer_actions_.emplace_back(signal, outer);
    note_from_now(signal);
  }
}

HeldSignals::~HeldSignals() {
  for (const auto& [signal, action] : outer_actions_) sigaction(signal, &action, nullptr);
  pthread_sigmask(SIG_SETMASK, &outer_mask_, nullptr);
}

HeldSignals::Wakening HeldSignals::wait(std::optional<std::chrono::milliseconds> patience) {
  const auto milliseconds = patience.value_or(std::chrono::milliseconds()).count();
  const timespec limit{.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1'000'000};
  for (;;) {
    for (const auto& [signal, action] : outer_actions_) {
      if (take_signal(signal)) return {.signal = signal};
    }
    if (is_interrupted()) return {.signal = SIGINT};
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const int ready =
        pselect(STDIN_FILENO + 1, &input, nullptr, nullptr, patience ? &limit : nullptr, &outer_mask_);
    // Any other failure is one for the read to report.
    if (ready >= 0 || errno != EINTR) return {.has_input = ready != 0};
  }
}

void HeldSignals::suffer(int signal) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  pthread_sigmask(SIG_BLOCK, &only, nullptr);
  note_from_now(signal);
}

}  // namespace pi::app
