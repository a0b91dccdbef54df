// The scoped reader: data about the variables in scope, handed down a traversal.
#pragma once

#include <utility>

#include <rebound/term.hpp>

namespace rebound {

/// Holds an `At<F, N>`, for a `Family` F of your own.
template <class F, class N> class Reader {
 public:
  explicit Reader(At<F, N> data) : data_(std::move(data)) {}

  /// Holds `make()`, which is not moved.
  template <class Make> [[gnu::always_inline]] Reader(std::in_place_t, Make make) : data_(make()) {}

  const At<F, N>& ask() const { return data_; }
  const At<F, N>* operator->() const { return &data_; }

  /// Runs `body` with a reader of `change(ask())`, whose scope may be another.
  template <class Change, class Body>
  [[gnu::always_inline]] decltype(auto) local(Change change, Body body) const {
    const Reader<F, ScopeOf<decltype(change(data_))>> inner(std::in_place, [&] { return change(data_); });
    return body(inner);
  }

 private:
  At<F, N> data_;
};

}  // namespace rebound
