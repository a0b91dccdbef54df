// Small shared objects: counts without atomics, over free lists by size.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <optional>
#include <utility>
#include <vector>

#include <rebound/detail/system.hpp>

#if defined(__SANITIZE_ADDRESS__)
#define REBOUND_SYSTEM_ALLOCATOR
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define REBOUND_SYSTEM_ALLOCATOR
#endif
#endif

namespace rebound {

/// What this thread has asked of `allocate`, with its calls of `run_on_deep_stack`.
struct MemoryUse {
  std::size_t allocated = 0;  ///< all bytes so far, freed or not
  std::size_t held = 0;       ///< bytes taken from the system; freed objects are kept for reuse
};

namespace detail {

#ifdef REBOUND_SYSTEM_ALLOCATOR
inline constexpr std::size_t largest_pooled = 0;  // so that the sanitizer sees every object
#else
inline constexpr std::size_t largest_pooled = 1024;
#endif
inline constexpr std::size_t word = std::max(sizeof(void*), alignof(std::uint64_t));

/// For a multiple of the size of a pointer.
constexpr std::size_t in_whole_words(std::size_t bytes) {
  return word == sizeof(void*) ? bytes : (bytes + word - 1) / word * word;
}

struct Pool {
  struct Postponed {
    void* object;
    void (*destroy)(void*);
  };

  std::array<void*, largest_pooled / word + 1> free{};
  MemoryUse use;
  std::byte* next = nullptr;
  std::byte* end = nullptr;
  unsigned destroy_depth = 0;
  std::vector<Postponed>* postponed = nullptr;
};

inline constinit thread_local Pool pool;

[[gnu::noinline]] inline void grow_pool() {
  constexpr std::size_t small_block = std::size_t{64} << 10;
  // A long computation spends more time in page faults than in anything else, unless its pages are huge.
  const std::size_t bytes = pool.use.held < huge_page ? small_block : huge_page;
  void* block = bytes == huge_page ? map_huge_page() : std::malloc(bytes);
  if (block == nullptr) throw std::bad_alloc();
  pool.use.held += bytes;
  pool.next = static_cast<std::byte*>(block);
  pool.end = pool.next + bytes;
}

[[gnu::noinline]] inline void* allocate_fresh(std::size_t bytes) {
  if (bytes > largest_pooled) {
    void* object = std::malloc(bytes);
    if (object == nullptr) throw std::bad_alloc();
    pool.use.held += bytes;
    return object;
  }
  // A batch at a time, so that a growing heap comes here seldom. The first is the result, and the rest are
  // free.
  constexpr std::size_t batch = 16;
  constexpr std::size_t largest_batched = 256;
  const std::size_t taken = bytes > largest_batched ? bytes : batch * bytes;
  if (static_cast<std::size_t>(pool.end - pool.next) < taken) grow_pool();
  std::byte* first = std::exchange(pool.next, pool.next + taken);
  if (taken == bytes) return first;
  void* rest = nullptr;
#pragma GCC unroll 16
  for (std::size_t i = batch - 1; i > 0; --i) {
    *reinterpret_cast<void**>(first + i * bytes) = std::exchange(rest, first + i * bytes);
  }
  pool.free[bytes / word] = rest;
  return first;
}

[[gnu::noinline]] inline void destroy_postponed() {
  ++pool.destroy_depth;
  while (!pool.postponed->empty()) {
    const Pool::Postponed next = pool.postponed->back();
    pool.postponed->pop_back();
    next.destroy(next.object);
  }
  --pool.destroy_depth;
  delete std::exchange(pool.postponed, nullptr);
}

/// Destructors call this, so it must not throw. Without the memory to note an object, that is never freed.
[[gnu::noinline]] inline void postpone(Pool::Postponed object) try {
  if (pool.postponed == nullptr) pool.postponed = new std::vector<Pool::Postponed>;
  pool.postponed->push_back(object);
} catch (const std::bad_alloc&) {
  return;
}

}  // namespace detail

inline MemoryUse memory_use() { return detail::pool.use; }

/// Room for an object, aligned for pointers. `bytes` is a multiple of the size of one.
[[gnu::always_inline]] inline void* allocate(std::size_t bytes) {
  using detail::pool;
  bytes = detail::in_whole_words(bytes);
  pool.use.allocated += bytes;
  if (bytes <= detail::largest_pooled) [[likely]] {
    if (void* object = pool.free[bytes / detail::word]) [[likely]] {
      pool.free[bytes / detail::word] = *static_cast<void**>(object);
      return object;
    }
  }
  return detail::allocate_fresh(bytes);
}

/// Gives back what `allocate(bytes)` returned.
[[gnu::always_inline]] inline void deallocate(void* object, std::size_t bytes) {
  using detail::pool;
  bytes = detail::in_whole_words(bytes);
  if (bytes > detail::largest_pooled) [[unlikely]] {
    pool.use.held -= std::min(bytes, pool.use.held);
    std::free(object);
    return;
  }
  *static_cast<void**>(object) = pool.free[bytes / detail::word];
  pool.free[bytes / detail::word] = object;
}

/// Puts a standard container in the pool. For the short sequences in a term's fields.
template <class T> struct PoolAllocator {
  using value_type = T;

  PoolAllocator() = default;
  template <class Other> PoolAllocator(const PoolAllocator<Other>&) {}

  T* allocate(std::size_t count) {
    static_assert(alignof(T) <= detail::word);
    return static_cast<T*>(rebound::allocate(bytes(count)));
  }
  void deallocate(T* first, std::size_t count) {
    rebound::deallocate(static_cast<void*>(first), bytes(count));
  }
  friend bool operator==(const PoolAllocator&, const PoolAllocator&) { return true; }

 private:
  static std::size_t bytes(std::size_t count) {
    return (std::max<std::size_t>(count * sizeof(std::array<T, 1>), 1) + detail::word - 1) / detail::word *
           detail::word;
  }
};

/// This thread's free objects of one size, for generated code that allocates and frees in line.
struct FreeList {
  void** first;            ///< null if there are none; the first word of each points to the next
  std::size_t* allocated;  ///< to be raised by the size of each one taken
};

/// Nothing if objects of that size are not pooled.
inline std::optional<FreeList> free_list(std::size_t bytes) {
  bytes = detail::in_whole_words(bytes);
  if (bytes > detail::largest_pooled) return std::nullopt;
  return FreeList{&detail::pool.free[bytes / detail::word], &detail::pool.use.allocated};
}

/// Calls `destroy(object)`, now or before the outermost such call returns, so that freeing a structure
/// takes little stack however deep it is.
template <auto destroy, class T> [[gnu::always_inline]] inline void destroy_flat(T* object) {
  using detail::pool;
  constexpr unsigned deepest = 200;
  if (pool.destroy_depth >= deepest) [[unlikely]] {
    detail::postpone({object, [](void* later) { destroy(static_cast<T*>(later)); }});
    return;
  }
  ++pool.destroy_depth;
  destroy(object);
  if (--pool.destroy_depth == 0 && pool.postponed != nullptr) [[unlikely]]
    detail::destroy_postponed();
}

/// A counted pointer, possibly null. `T` has a member `references`, which starts at one, and a function
/// `destroy(T*)` that argument-dependent look-up finds.
template <class T> class Shared {
 public:
  Shared() = default;
  /// Takes over a new object's first reference.
  static Shared adopt(T* object) { return Shared(object); }
  /// Adds a reference.
  static Shared share(T* object) {
    ++object->references;
    return Shared(object);
  }

  [[gnu::always_inline]] Shared(const Shared& other) : object_(other.object_) {
    if (object_ != nullptr) ++object_->references;
  }
  [[gnu::always_inline]] Shared(Shared&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  [[gnu::always_inline]] Shared& operator=(Shared other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  [[gnu::always_inline]] ~Shared() {
    if (object_ != nullptr && --object_->references == 0) destroy(object_);
  }

  T* get() const { return object_; }
  T* operator->() const { return object_; }
  T& operator*() const { return *object_; }
  explicit operator bool() const { return object_ != nullptr; }
  bool is_unique() const { return object_->references == 1; }
  /// Gives up the reference without dropping it.
  T* release() { return std::exchange(object_, nullptr); }

  friend bool operator==(const Shared&, const Shared&) = default;

 private:
  explicit Shared(T* object) : object_(object) {}
  T* object_ = nullptr;
};

/// A new `T` in pooled memory.
template <class T, class... Arguments>
[[gnu::always_inline]] inline T* make_pooled(Arguments&&... arguments) {
  static_assert(alignof(T) <= detail::word);
  constexpr std::size_t bytes = (sizeof(T) + detail::word - 1) / detail::word * detail::word;
  return new (allocate(bytes)) T{std::forward<Arguments>(arguments)...};
}

/// Undoes `make_pooled`.
template <class T> [[gnu::always_inline]] inline void delete_pooled(T* object) {
  object->~T();
  deallocate(object, (sizeof(T) + detail::word - 1) / detail::word * detail::word);
}

}  // namespace rebound
