// A term with a value for each of its variables.
#pragma once

#include <rebound/bind.hpp>
#include <rebound/value_env.hpp>

namespace rebound {

/// A term of the language `L` and an environment of `T`s for the same scope, which the type hides.
/// It borrows the term, which must outlive it: evaluation then never counts references to syntax.
template <class L, class T> class Closure {
  using Erased = detail::Erased;

 public:
  template <class N>
  [[gnu::always_inline]] Closure(ValueEnv<T, N> env, std::type_identity_t<TermView<L, N>> term)
      : env_(detail::rescope<ValueEnv<T, Erased>>(std::move(env))),
        term_(detail::Trusted{}, term.node(detail::Trusted{})) {}

  REBOUND_INLINE_LIFETIME(Closure);

  /// Calls `use(env, term)`, both in a scope that only `use` knows.
  template <class Use> [[gnu::always_inline]] decltype(auto) open(Use use) const {
    using N = detail::Brand<Use>;
    return detail::call_hiding<N>(use, detail::rescope<ValueEnv<T, N>>(env_),
                                  TermView<L, N>(detail::Trusted{}, term_.node(detail::Trusted{})));
  }

  std::uint8_t form() const { return term_.form(); }
  const auto& note() const { return term_.note(); }
  /// The same for two closures only if their terms are one object.
  const void* term_identity() const { return term_.identity(); }
  /// Whether the two have one term, and copies of one environment.
  bool is_copy_of(const Closure& other) const {
    return term_identity() == other.term_identity() && env_.identity() == other.env_.identity();
  }

 private:
  ValueEnv<T, Erased> env_;
  TermView<L, Erased> term_;
};

/// The body of `binder` under `env`, with `make(0)`, `make(1)`, ... for the variables of its pattern.
template <class L, class Pattern, class Body, class N, class T, class Make>
[[gnu::always_inline]] inline Closure<Body, T> close_with(const Binder<L, Pattern, Body, N>& binder,
                                                          const ValueEnv<T, N>& env, Make make) {
  using Erased = detail::Erased;
  const auto& body = binder.forced_body(detail::Trusted{});
  const Size<Erased> size(detail::Trusted{}, bound_count(binder.pattern()));
  return {detail::rescope<ValueEnv<T, Erased>>(env.append(size, make)), body};
}

/// The body of a binder of one variable under `env`, with `value` for that variable.
template <class L, class Pattern, class Body, class N, class T>
[[gnu::always_inline]] inline Closure<Body, T> close(const Binder<L, Pattern, Body, N>& binder,
                                                     const ValueEnv<T, N>& env,
                                                     std::type_identity_t<T> value) {
  return {env.cons(std::move(value)), binder.body()};
}

}  // namespace rebound
