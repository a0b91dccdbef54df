// How much memory has been asked for.
#pragma once

#include <cstddef>
#include <rebound/memory.hpp>

namespace pi::app {

/// A sanitizer has an allocator of its own, and looks for leaks at the end.
#ifdef REBOUND_SYSTEM_ALLOCATOR
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

/// All bytes that this thread has allocated so far, freed or not. A sanitized build counts only terms.
std::size_t allocated_bytes();

}  // namespace pi::app
