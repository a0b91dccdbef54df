// From names to indices.
#pragma once

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

#include <rebound/scope.hpp>

namespace rebound {

template <class Name, class N> class NameMap;

/// The storage of the name maps of one traversal. `Name` has a `boost::hash`.
template <class Name> class NameTable {
 public:
  /// The map of no names. It refers to this table.
  NameMap<Name, Z> empty() { return {detail::Trusted{}, *this, 0}; }

 private:
  template <class, class> friend class NameMap;
  static constexpr std::uint32_t none = UINT32_MAX;
  /// The outermost bindings are searched in turn, which for so few is quicker than hashing.
  static constexpr std::uint32_t unindexed = 12;

  struct Binding {
    Name name;
    std::uint32_t shadowed;
  };

  [[gnu::always_inline]] void push(Name name) {
    bindings_.push_back({std::move(name), none});
    if (bindings_.size() > unindexed) index_last();
  }

  [[gnu::noinline]] void index_last() {
    Binding& last = bindings_.back();
    last.shadowed = std::exchange(latest_.try_emplace(last.name, none).first->second,
                                  static_cast<std::uint32_t>(bindings_.size() - 1));
  }

  [[gnu::always_inline]] void pop_to(std::uint32_t size) {
    if (bindings_.size() > unindexed) [[unlikely]]
      unindex_from(std::max(size, unindexed));
    for (std::size_t count = bindings_.size() - size; count > 0; --count) bindings_.pop_back();
  }

  [[gnu::noinline]] void unindex_from(std::size_t first) {
    for (std::size_t at = bindings_.size(); at-- > first;) {
      if (const auto found = latest_.find(bindings_[at].name); found != latest_.end())
        found->second = bindings_[at].shadowed;
    }
  }

  /// The last of the first `size` bindings that has the name.
  [[gnu::always_inline]] std::uint32_t position_of(const Name& name, std::uint32_t size) const {
    if (size > unindexed) [[unlikely]] {
      if (const std::uint32_t at = indexed_position_of(name, size); at != none) return at;
      size = unindexed;
    }
    const Binding* const first = bindings_.data();
    for (const Binding* next = first + size; next != first;) {
      if ((--next)->name == name) return static_cast<std::uint32_t>(next - first);
    }
    return none;
  }

  [[gnu::noinline]] std::uint32_t indexed_position_of(const Name& name, std::uint32_t size) const {
    const auto found = latest_.find(name);
    std::uint32_t at = found == latest_.end() ? none : found->second;
    while (at != none && at >= size) at = bindings_[at].shadowed;
    return at;
  }

  std::vector<Binding> bindings_;
  boost::unordered_flat_map<Name, std::uint32_t> latest_;
};

/// A name for each variable of `N`. Finding and binding take constant time, because maps nest like the
/// calls that make them: use a map only within the callback that was given it.
template <class Name, class N> class NameMap {
 public:
  NameMap(detail::Trusted, NameTable<Name>& table, std::uint32_t size) : table_(&table), size_(size) {}

  /// The innermost variable of that name.
  [[gnu::always_inline]] std::optional<Index<N>> find(const Name& name) const {
    const std::uint32_t at = table_->position_of(name, size_);
    if (at == table_->none) return std::nullopt;
    return Index<N>(detail::Trusted{}, size_ - 1 - at);
  }

  const Name& operator[](Index<N> index) const {
    detail::check_in_scope(index.distance() < size_);
    return table_->bindings_[size_ - 1 - index.distance()].name;
  }

  /// Calls `visit(name)` for each variable, outermost first.
  template <class Visit> void for_each(Visit visit) const {
    for (std::uint32_t at = 0; at < size_; ++at) visit(table_->bindings_[at].name);
  }

  /// Calls `body` with the map of one more variable.
  template <class Body> decltype(auto) with(Name name, Body body) const {
    return with(size_of<S<Z>>, [&](std::uint32_t) { return std::move(name); }, body);
  }

  /// Calls `body` with the map of the variables `name(0)`, `name(1)`, ..., of which the last is innermost.
  template <class P, class MakeName, class Body>
  [[gnu::always_inline]] decltype(auto) with(Size<P> size, MakeName name, Body body) const {
    if (table_->bindings_.size() != size_) refuse_outer_map();
    const Restore restore{*this};
    for (std::uint32_t i = 0; i < size.count(); ++i) table_->push(name(i));
    return body(NameMap<Name, Plus<P, N>>(detail::Trusted{}, *table_, size_ + size.count()));
  }

 private:
  [[noreturn, gnu::noinline]] static void refuse_outer_map() {
    throw std::logic_error("only the innermost name map can be extended");
  }

  struct Restore {
    const NameMap& outer;
    [[gnu::always_inline]] ~Restore() { outer.table_->pop_to(outer.size_); }
  };

  NameTable<Name>* table_;
  std::uint32_t size_;
};

}  // namespace rebound
