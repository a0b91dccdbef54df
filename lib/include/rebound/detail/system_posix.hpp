// Pages and stacks on Linux and its relatives.
#pragma once

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <cstddef>
#include <cstdint>

namespace rebound::detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Null if there is no room. `aligned_alloc` would keep twice the address space, which `ulimit -v` counts.
inline void* map_huge_page() {
  void* mapped = mmap(nullptr, 2 * huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const std::size_t before = huge_page - (reinterpret_cast<std::uintptr_t>(mapped) % huge_page);
  std::byte* page = static_cast<std::byte*>(mapped) + before;
  munmap(mapped, before);
  if (before != huge_page) munmap(page + huge_page, huge_page - before);
#ifdef MADV_HUGEPAGE
  madvise(page, huge_page, MADV_HUGEPAGE);
#endif
  return page;
}

inline std::size_t address_space() {
  rlimit space{};
  const bool is_limited = getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur < SIZE_MAX;
  return is_limited ? static_cast<std::size_t>(space.rlim_cur) : SIZE_MAX;
}

/// The lowest address that recursion may reach on this thread; zero where nobody has set one.
inline constinit thread_local std::uintptr_t stack_floor = 0;

[[gnu::always_inline]] inline std::uintptr_t stack_position() {
#if defined(__x86_64__)
  std::uintptr_t position = 0;
  asm("mov %%rsp, %0" : "=r"(position));  // the builtin would cost every caller a frame pointer
  return position;
#else
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#endif
}

[[gnu::always_inline]] inline bool is_below_floor() { return stack_position() < stack_floor; }

/// Calls `start(argument)` on a thread with a stack of that size, and waits. False if there is no room.
inline bool run_with_stack(void* (*start)(void*), void* argument, std::size_t bytes) {
  pthread_t thread{};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  const int refused = pthread_create(&thread, &attributes, start, argument);
  pthread_attr_destroy(&attributes);
  if (refused == 0) pthread_join(thread, nullptr);
  return refused == 0;
}

}  // namespace rebound::detail
