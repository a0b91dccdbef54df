// Room for deep recursion, and a clean refusal when it runs out.
#pragma once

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

[[noreturn, gnu::noinline, gnu::cold]] inline void throw_stack_exhausted() { throw StackExhausted(); }

/// Left free for the frames between two checks, and for unwinding.
inline constexpr std::size_t stack_reserve = std::size_t{1} << 20;

}  // namespace detail

/// Whether a recursion under `run_on_deep_stack` has to stop.
[[gnu::always_inline]] inline bool stack_is_low() { return detail::is_below_floor(); }

/// The stack pointer below which `stack_is_low` holds on this thread, for generated code.
inline std::uintptr_t stack_limit() { return detail::stack_floor; }

/// Call this in every recursion whose depth the input decides.
[[gnu::always_inline]] inline void check_stack() {
  if (stack_is_low()) [[unlikely]]
    detail::throw_stack_exhausted();
}

/// One GiB, or a quarter of the address space where that is limited. Only the part used costs memory.
inline std::size_t default_stack_bytes() {
  constexpr std::size_t most = std::size_t{1} << 30;
  return std::min(most, detail::address_space() / 4);
}

/// Runs `work` to its end on a large stack, which has a thread of its own where there are any, and passes on
/// what it throws. That thread borrows this one's pool, so the memory that either frees is used again by
/// both. Terms are counted without atomics: only one thread at a time may touch them.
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
  while (!detail::run_with_stack(start, &job, job.bytes)) {
    job.bytes /= 2;
    if (job.bytes < 2 * detail::stack_reserve) throw std::bad_alloc();
  }
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace rebound
