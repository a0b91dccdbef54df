#pragma once

/// The usual copy, move and destruction of `Type`, always inlined. Most of them act on a value that has just
/// been moved from and then vanish, but in a large file the compiler's budget for inlining ends before that.
#define REBOUND_INLINE_LIFETIME(Type)                       \
  [[gnu::always_inline]] Type(const Type&) = default;       \
  [[gnu::always_inline]] Type(Type&&) = default;            \
  Type& operator=(const Type&) = default;                   \
  [[gnu::always_inline]] Type& operator=(Type&&) = default; \
  [[gnu::always_inline]] ~Type() = default
