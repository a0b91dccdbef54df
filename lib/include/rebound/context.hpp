// Typing contexts whose types are terms.
#pragma once

#include <rebound/substitute.hpp>

namespace rebound {

/// For each variable of `N` a term of the language `L`, which may mention the variables before it.
template <class L, class N> class Context {
 public:
  Context()
    requires std::is_same_v<N, Z>
      : types_(Env<L, Z, Z>::empty()) {}
  explicit Context(Env<L, N, N> types) : types_(std::move(types)) {}

  /// The type of a variable, shifted to where it is used.
  Term<L, N> operator[](Index<N> index) const { return types_[index]; }

  /// With one more variable, in constant time.
  Context<L, S<N>> extend(Term<L, N> type) const {
    return Context<L, S<N>>(types_.cons(std::move(type)).shifted());
  }

 private:
  Env<L, N, N> types_;
};

}  // namespace rebound
