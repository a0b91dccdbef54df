// A mutable entry for each variable.
#pragma once

#include <vector>

#include <rebound/scope.hpp>

namespace rebound {

/// One `T` for each variable of `N`. It moves into and out of a binder in constant time, and its entries can
/// be changed; a `ValueEnv` is the immutable counterpart that shares.
template <class T, class N> class Vec {
 public:
  Vec()
    requires std::is_same_v<N, Z>
  = default;
  Vec(detail::Trusted, std::vector<T> entries) : entries_(std::move(entries)) {}

  Size<N> size() const { return {detail::Trusted{}, static_cast<std::uint32_t>(entries_.size())}; }
  decltype(auto) operator[](Index<N> index) const { return entries_[position(index)]; }
  decltype(auto) operator[](Index<N> index) { return entries_[position(index)]; }

  /// With one more entry, for the innermost variable.
  Vec<T, S<N>> push(T entry) && {
    entries_.push_back(std::move(entry));
    return {detail::Trusted{}, std::move(entries_)};
  }

  /// Without the entry for the innermost variable.
  template <class Scope = N> Vec<T, Outer<Scope>> pop() && {
    static_assert(std::is_same_v<Scope, N>);
    entries_.pop_back();
    return {detail::Trusted{}, std::move(entries_)};
  }

  friend bool operator==(const Vec&, const Vec&) = default;

 private:
  std::size_t position(Index<N> index) const {
    detail::check_in_scope(index.distance() < entries_.size());
    return entries_.size() - 1 - index.distance();
  }

  std::vector<T> entries_;
};

}  // namespace rebound
