// Where the finished parts of a tree wait for the node that takes them.
#pragma once

#include <memory>
#include <span>
#include <utility>

#include "syntax/named.hpp"

namespace pi::detail {

template <class Part> std::uint32_t begin_of(const Part& part) { return part.span.begin; }
inline std::uint32_t begin_of(const named::Branch& branch) { return branch.pattern.span.begin; }
inline std::uint32_t begin_of(const named::Constructor& constructor) { return constructor.name.span.begin; }

/// Parts in the order of the text. Its memory is the arena's, so a small file allocates none for it.
template <class Part> class PartStack {
 public:
  explicit PartStack(Arena& arena) : arena_(arena) {}

  [[gnu::always_inline]] void push(const Part& part) {
    if (top_ == end_) [[unlikely]]
      grow();
    std::construct_at(top_++, part);
  }
  Part pop() { return *--top_; }
  Part& top() { return top_[-1]; }
  Part& below_top() { return top_[-2]; }
  void clear() { top_ = bottom_; }

  bool top_is_within(Span span) const { return top_ != bottom_ && begin_of(top_[-1]) >= span.begin; }

  /// Pops all that lie within `span`. They last until the next push.
  [[gnu::always_inline]] std::span<const Part> pop_within(Span span) {
    Part* first = top_;
    while (first != bottom_ && begin_of(first[-1]) >= span.begin) --first;
    return {first, std::exchange(top_, first)};
  }

  /// The same, for good.
  std::span<const Part> take_within(Span span) { return arena_.copy(pop_within(span)); }

 private:
  [[gnu::noinline]] void grow() {
    constexpr std::size_t fewest = 8;
    const std::span<const Part> parts(bottom_, top_);
    const std::size_t room = fewest + (2 * parts.size());
    bottom_ = arena_.room_for<Part>(room);
    top_ = std::uninitialized_copy(parts.begin(), parts.end(), bottom_);
    end_ = bottom_ + room;
  }

  Arena& arena_;
  Part* bottom_ = nullptr;
  Part* top_ = nullptr;
  Part* end_ = nullptr;
};

}  // namespace pi::detail
