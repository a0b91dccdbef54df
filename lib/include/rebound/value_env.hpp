// Environments whose entries have no scope: values, types as values, names.
#pragma once

#include <array>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <memory>
#include <vector>

#include <rebound/detail/inline.hpp>
#include <rebound/memory.hpp>
#include <rebound/scope.hpp>

namespace rebound {

namespace detail {

/// The entries that one binder adds, outermost first, stored after the header.
template <class T> struct Frame {
  std::uint32_t references = 1;
  std::uint32_t size = 0;
  Frame* parent;
  // Skew-binary jumps make a look-up logarithmic. They are filled in by the first long one.
  std::uint32_t height = 0;  // zero until then
  std::uint32_t jump_size;   // the entries from here to `jump`, without those of `jump`
  Frame* jump;

  [[gnu::always_inline]] Frame(Frame* outer) : parent(outer) {}

  T* entries() { return reinterpret_cast<T*>(this + 1); }
  static constexpr std::size_t bytes(std::size_t size) {
    return sizeof(Frame) + (size * sizeof(std::array<T, 1>) + word - 1) / word * word;
  }
};

template <class T> [[gnu::noinline]] void destroy(Frame<T>* frame) {
  do {
    Frame<T>* parent = frame->parent;
    const std::uint32_t size = frame->size;
    if (size == 1) {
      std::destroy_at(frame->entries());
      deallocate(frame, Frame<T>::bytes(1));
    } else {
      std::destroy_n(frame->entries(), size);
      deallocate(frame, Frame<T>::bytes(size));
    }
    frame = parent;
  } while (frame != nullptr && --frame->references == 0);
}

template <class T> void add_jumps(Frame<T>* innermost) {
  std::vector<Frame<T>*> missing;
  for (Frame<T>* frame = innermost; frame != nullptr && frame->height == 0; frame = frame->parent) {
    missing.push_back(frame);
  }
  const auto height = [](const Frame<T>* frame) { return frame == nullptr ? 0 : frame->height; };
  for (; !missing.empty(); missing.pop_back()) {
    Frame<T>* frame = missing.back();
    Frame<T>* parent = frame->parent;
    frame->height = height(parent) + 1;
    frame->jump = parent;
    frame->jump_size = frame->size;
    if (Frame<T>* far = parent == nullptr ? nullptr : parent->jump;
        far != nullptr && parent->height - far->height == far->height - height(far->jump)) {
      frame->jump = far->jump;
      frame->jump_size += parent->jump_size + far->jump_size;
    }
  }
}

template <class T> [[gnu::noinline]] const T& far_entry(Frame<T>* frame, std::uint32_t distance) {
  if (frame->height == 0) add_jumps(frame);
  while (distance >= frame->size) {
    const bool can_jump = distance >= frame->jump_size;
    distance -= can_jump ? frame->jump_size : frame->size;
    frame = can_jump ? frame->jump : frame->parent;
    check_in_scope(frame != nullptr);
  }
  return frame->entries()[frame->size - 1 - distance];
}

}  // namespace detail

/// One `T` for each variable of `N`: the closing environment of an evaluator, or a context.
/// Extending takes constant time and shares the rest; a look-up is at worst logarithmic.
template <class T, class N> class ValueEnv {
  using Frame = detail::Frame<T>;

 public:
  ValueEnv()
    requires std::is_same_v<N, Z>
  = default;
  ValueEnv(detail::Trusted, Shared<Frame> frame) : frame_(std::move(frame)) {}
  REBOUND_INLINE_LIFETIME(ValueEnv);

  [[gnu::always_inline]] const T& operator[](Index<N> index) const {
    constexpr std::uint32_t near = 32;
    std::uint32_t distance = index.distance();
    Frame* frame = frame_.get();
    detail::check_in_scope(frame != nullptr);
    if (distance >= frame->size) {
      if (distance >= near) [[unlikely]]
        return detail::far_entry(frame, distance);
      do {
        distance -= frame->size;
        frame = frame->parent;
        detail::check_in_scope(frame != nullptr);
      } while (distance >= frame->size);
    }
    return frame->entries()[frame->size - 1 - distance];
  }

  /// The same for two environments only if one is a copy of the other.
  const void* identity() const { return frame_.get(); }

  /// With one more entry, for the innermost variable.
  [[gnu::always_inline]] ValueEnv<T, S<N>> cons(T entry) const {
    return append(size_of<S<Z>>, [&](std::uint32_t) { return std::move(entry); });
  }

  /// With the entries `make(0)`, `make(1)`, ..., of which the last is the innermost.
  template <class P, class Make>
  [[gnu::always_inline]] ValueEnv<T, Plus<P, N>> append(Size<P> size, Make make) const {
    const std::uint32_t count = size.count();
    if (count == 0) return {detail::Trusted{}, frame_};
    Unfinished fresh{new (allocate(Frame::bytes(count))) Frame(frame_.get()), count};
    do new (static_cast<void*>(fresh.frame->entries() + fresh.made)) T(make(fresh.made));
    while (++fresh.made != count);
    fresh.frame->size = count;
    if (frame_) ++frame_->references;
    return {detail::Trusted{}, Shared<Frame>::adopt(std::exchange(fresh.frame, nullptr))};
  }

  /// Whether `test` holds for each entry. It asks from the innermost outwards, and stops at the first no.
  template <class Test> [[gnu::always_inline]] bool all_of(Test test) const {
    for (Frame* frame = frame_.get(); frame != nullptr; frame = frame->parent) {
      for (std::uint32_t i = frame->size; i-- > 0;) {
        if (!test(std::as_const(frame->entries()[i]))) return false;
      }
    }
    return true;
  }

  /// The environment of `change(entry)` for each entry, which is called from the outermost inwards.
  template <class Change> auto map(Change change) const {
    if (frame_ && frame_->parent == nullptr) {
      const T* entries = frame_->entries();
      return ValueEnv<std::invoke_result_t<Change&, const T&>, Z>().append(
          Size<N>(detail::Trusted{}, frame_->size), [&](std::uint32_t i) { return change(entries[i]); });
    }
    return map_frames(change);
  }

  /// All entries, outermost first.
  std::vector<T> to_vector() const {
    std::vector<T> entries;
    all_of([&](const T& entry) { return entries.push_back(entry), true; });
    std::reverse(entries.begin(), entries.end());
    return entries;
  }

 private:
  template <class Change> [[gnu::noinline]] auto map_frames(Change& change) const {
    boost::container::small_vector<const T*, 32> inwards;
    all_of([&](const T& entry) { return inwards.push_back(&entry), true; });
    const Size<N> size(detail::Trusted{}, static_cast<std::uint32_t>(inwards.size()));
    return ValueEnv<std::invoke_result_t<Change&, const T&>, Z>().append(
        size, [&](std::uint32_t i) { return change(*inwards[inwards.size() - 1 - i]); });
  }

  /// Frees a frame if making one of its entries throws.
  struct Unfinished {
    Frame* frame;
    std::uint32_t count;
    std::uint32_t made = 0;

    [[gnu::always_inline]] ~Unfinished() {
      if (frame == nullptr) return;
      std::destroy_n(frame->entries(), made);
      deallocate(frame, Frame::bytes(count));
    }
  };

  Shared<Frame> frame_;
};

}  // namespace rebound
