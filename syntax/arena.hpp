// Memory for many small things that end together.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <forward_list>
#include <memory>
#include <span>
#include <type_traits>

namespace pi {

/// Its nodes have no destructors, so freeing a deep tree takes no stack.
class Arena {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  template <class T> const T* make(const T& node) { return copy(std::span<const T>(&node, 1)).data(); }

  /// Like `make(T{fields...})`, without the copy.
  template <class T, class... Fields> const T* emplace(const Fields&... fields) {
    return new (room_for<T>(1)) T{fields...};
  }

  template <class T> std::span<const T> copy(std::span<const T> nodes) {
    return transform(nodes, [](const T& node) { return node; });
  }

  /// The results of `convert` on each of `items`.
  template <class Item, class Convert, class T = std::invoke_result_t<Convert, const Item&>>
  std::span<const T> transform(std::span<const Item> items, Convert convert) {
    if (items.empty()) return {};
    T* const first = room_for<T>(items.size());
    T* next = first;
    for (const Item& item : items) new (static_cast<void*>(next++)) T(convert(item));
    return {first, items.size()};
  }

  /// Uninitialised.
  template <class T> [[gnu::always_inline]] T* room_for(std::size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= alignment);
    const std::size_t bytes = (count * sizeof(std::array<T, 1>) + alignment - 1) / alignment * alignment;
    if (bytes > free_bytes_) [[unlikely]]
      add_chunk(bytes);
    free_bytes_ -= bytes;
    return reinterpret_cast<T*>(chunk_ + free_bytes_);
  }

 private:
  static constexpr std::size_t alignment = 8;
  static constexpr std::size_t smallest_chunk = 8 << 10;
  static constexpr std::size_t largest_chunk = 256 << 10;

  struct Release {
    void operator()(std::byte* chunk) const { ::operator delete(chunk); }
  };

  /// Each is twice as large as the last, so that a small tree touches little memory and a large one asks
  /// seldom.
  [[gnu::noinline]] void add_chunk(std::size_t needed) {
    const std::size_t bytes = needed + next_bytes_;
    std::unique_ptr<std::byte, Release> chunk(static_cast<std::byte*>(::operator new(bytes)));
    chunk_ = chunks_.emplace_front(std::move(chunk)).get();
    free_bytes_ = bytes;
    next_bytes_ = std::min(2 * next_bytes_, largest_chunk);
  }

  std::forward_list<std::unique_ptr<std::byte, Release>> chunks_;
  std::size_t next_bytes_ = smallest_chunk;
  std::byte* chunk_ = nullptr;
  std::size_t free_bytes_ = 0;
};

}  // namespace pi
