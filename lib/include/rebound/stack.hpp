// Room for deep recursion, and a clean refusal when it runs out.
#pragma once

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <stdexcept>

#include <rebound/detail/origins.hpp>
#include <rebound/memory.hpp>

namespace rebound {

/// Thrown by `check_stack`.
struct StackExhausted : std::runtime_error {
  StackExhausted() : std::runtime_error("nested too deeply") {}
};

namespace detail {

/// The lowest address that recursion may reach on this thread; zero where nobody has set one.
inline constinit thread_local std::uintptr_t stack_floor = 0;

/// Left free for the frames between two checks, and for unwinding.
inline constexpr std::size_t stack_reserve = std::size_t{1} << 20;

[[gnu::always_inline]] inline std::uintptr_t stack_position() {
#if defined(__x86_64__)
  std::uintptr_t position = 0;
  asm("mov %%rsp, %0" : "=r"(position));  // the builtin would cost every caller a frame pointer
  return position;
#else
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#endif
}

}  // namespace detail

/// Whether a recursion under `run_on_deep_stack` has to stop.
[[gnu::always_inline]] inline bool stack_is_low() { return detail::stack_position() < detail::stack_floor; }

/// The stack pointer below which `stack_is_low` holds on this thread, for generated code.
inline std::uintptr_t stack_limit() { return detail::stack_floor; }

/// Call this in every recursion whose depth the input decides.
inline void check_stack() {
  if (stack_is_low()) [[unlikely]]
    throw StackExhausted();
}

/// One GiB, or a quarter of the address space where that is limited. Only the part used costs memory.
inline std::size_t default_stack_bytes() {
  constexpr std::size_t most = std::size_t{1} << 30;
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur == RLIM_INFINITY) return most;
  return std::min<std::size_t>(most, space.rlim_cur / 4);
}

/// Runs `work` to its end on a thread with a large stack, and passes on what it throws.
/// That thread borrows this one's pool, so the memory that either frees is used again by both.
/// Terms are counted without atomics: only one thread at a time may touch them.
template <class Work> void run_on_deep_stack(Work&& work, std::size_t bytes = default_stack_bytes()) {
  struct Job {
    Work& work;
    std::size_t bytes;
    detail::Pool& pool;
    detail::Origins* origins;
    std::exception_ptr failure;
  } job{work, std::max(bytes, 2 * detail::stack_reserve), detail::pool, detail::origins, nullptr};
  const auto start = [](void* address) -> void* {
    Job& started = *static_cast<Job*>(address);
    detail::stack_floor = detail::stack_position() - started.bytes + detail::stack_reserve;
    detail::origins = started.origins;
    detail::pool = started.pool;
    try {
      started.work();
    } catch (...) {
      started.failure = std::current_exception();
    }
    started.pool = detail::pool;
    return nullptr;
  };
  pthread_t thread{};
  for (;; job.bytes /= 2) {
    if (job.bytes < 2 * detail::stack_reserve) throw std::bad_alloc();
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, job.bytes);
    const int refused = pthread_create(&thread, &attributes, start, &job);
    pthread_attr_destroy(&attributes);
    if (refused == 0) break;
  }
  pthread_join(thread, nullptr);
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace rebound
