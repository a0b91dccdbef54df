// The scoped state: data about the variables in scope, which a traversal changes as it goes.
#pragma once

#include <rebound/term.hpp>

namespace rebound {

/// Holds an `At<F, N>`, for a `Family` F of your own. Pass it by reference.
template <class F, class N> class State {
 public:
  explicit State(At<F, N> data) : data_(std::move(data)) {}

  At<F, N>& get() { return data_; }
  At<F, N>* operator->() { return &data_; }

  /// Runs `body` with the state `enter(data)`, whose scope may be another, and goes on with `leave` of what
  /// `body` made of it. If any of the three throws, the state is lost and must not be used again.
  template <class Enter, class Body, class Leave> auto local(Enter enter, Body body, Leave leave) {
    State<F, ScopeOf<decltype(enter(std::move(data_)))>> inner(enter(std::move(data_)));
    if constexpr (std::is_void_v<decltype(body(inner))>) {
      body(inner);
      data_ = leave(std::move(inner.get()));
    } else {
      auto result = body(inner);
      data_ = leave(std::move(inner.get()));
      return result;
    }
  }

 private:
  At<F, N> data_;
};

}  // namespace rebound
