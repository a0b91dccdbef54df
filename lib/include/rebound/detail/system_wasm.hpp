// Pages and stacks in WebAssembly.
//
// There are two stacks. One is in linear memory, and has what C++ takes the address of. The other is the
// engine's own: its size cannot be set or seen, and to overflow it ends the program. So the host is asked
// about the second whenever the first has grown.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <utility>

namespace rebound::detail {

/// By how many bytes the stack in memory may change before the next question, now that so many are `used`.
/// Zero if the engine's is low.
extern "C" [[clang::import_module("rebound"), clang::import_name("stack_room")]] std::size_t
rebound_stack_room(std::size_t used);

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

inline void* map_huge_page() { return std::malloc(huge_page); }

inline std::size_t address_space() { return SIZE_MAX; }

inline constinit thread_local std::uintptr_t stack_floor = 0;

/// The host's last answer holds from `lowest` for `room` bytes up. Above them, another recursion may begin.
struct GrantedStack {
  std::uintptr_t top = 0;
  std::uintptr_t lowest = 0;
  std::size_t room = SIZE_MAX;
};
inline constinit thread_local GrantedStack granted_stack;

/// The marker makes each recursion take some of the stack that can be seen.
[[gnu::always_inline]] inline std::uintptr_t stack_position() {
  std::array<char, 32> marker;
  auto position = reinterpret_cast<std::uintptr_t>(marker.data());
  asm volatile("" : "+r"(position));
  return position;
}

[[gnu::noinline]] inline bool is_refused_stack(std::uintptr_t position) {
  const std::size_t granted =
      position <= stack_floor
          ? 0
          : std::min(rebound_stack_room(granted_stack.top - position), position - stack_floor);
  granted_stack.lowest = position - granted;
  granted_stack.room = 2 * granted;
  return granted == 0;
}

[[gnu::always_inline]] inline bool is_below_floor() {
  const std::uintptr_t position = stack_position();
  return position - granted_stack.lowest >= granted_stack.room && is_refused_stack(position);
}

asm(".globaltype __stack_pointer, i32");

/// Calls `start(argument)`, which must not throw, with a stack of that size in memory. False if there is no
/// room.
[[gnu::noinline]] inline bool run_with_stack(void* (*start)(void*), void* argument, std::size_t bytes) {
  void* block = std::aligned_alloc(alignof(std::max_align_t), bytes);
  if (block == nullptr) return false;
  void* outer = nullptr;
  const std::uintptr_t outer_floor = stack_floor;
  asm volatile("global.get __stack_pointer\nlocal.set %0" : "=r"(outer));
  asm volatile("local.get %0\nglobal.set __stack_pointer"
               :
               : "r"(static_cast<std::byte*>(block) + bytes)
               : "memory");
  const GrantedStack outer_grant =
      std::exchange(granted_stack, {reinterpret_cast<std::uintptr_t>(block) + bytes, 0, 0});
  void* (*volatile called)(void*) = start;  // inlined, it would keep its frame on the outer stack
  called(argument);
  asm volatile("local.get %0\nglobal.set __stack_pointer" : : "r"(outer) : "memory");
  stack_floor = outer_floor;
  granted_stack = outer_grant;
  std::free(block);
  return true;
}

}  // namespace rebound::detail
