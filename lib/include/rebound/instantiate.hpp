// Filling in the variables of a binder.
#pragma once

#include <stdexcept>

#include <rebound/substitute.hpp>

namespace rebound {

namespace detail {

/// The environment that turns the stored body of `binder` into its instance.
template <class L, class Pattern, class Body, class N, class Arguments>
[[gnu::always_inline]] inline RawEnv<L> with_arguments(const Binder<L, Pattern, Body, N>& binder,
                                                       Arguments&& arguments) {
  using Given = std::remove_cvref_t<Arguments>;
  using Stored = typename Binder<L, Pattern, Body, N>::PatternType;
  using Scope = Whole<L, N>;
  const auto& outer = rescope<Env<L, Erased, Scope>>(binder.delayed(Trusted{}));
  if constexpr (std::ranges::sized_range<Given>) {
    static_assert(std::is_same_v<std::ranges::range_value_t<Given>, Term<L, Scope>>,
                  "the arguments must be terms in the binder's scope");
    if (std::ranges::size(arguments) != bound_count(binder.pattern())) {
      throw std::invalid_argument("a binder needs one argument for each of its variables");
    }
    Env<L, Erased, Scope> env = outer;
    for (const auto& argument : arguments) env = rescope<Env<L, Erased, Scope>>(env.cons(argument));
    return rescope<RawEnv<L>>(std::move(env));
  } else if constexpr (requires { outer.cons(std::forward<Arguments>(arguments)); }) {
    static_assert(std::is_same_v<typename Stored::Bound, S<Z>>,
                  "a binder needs one argument for each of its variables");
    return rescope<RawEnv<L>>(outer.cons(std::forward<Arguments>(arguments)));
  } else {
    using P = typename Stored::Bound;
    static_assert(std::is_same_v<Given, Env<L, P, Scope>>,
                  "the arguments must be terms in the binder's scope, one for each of its variables");
    return rescope<RawEnv<L>>(outer.append(size_of<P>, arguments));
  }
}

}  // namespace detail

/// The body of `binder`, with `arguments` for its variables. They are one of:
/// - a term or a `Suspension`, for a pattern of one variable;
/// - an `Env`, for a pattern whose size is known at compile time;
/// - a range of terms, outermost first, for any pattern. One of the wrong length throws `invalid_argument`.
template <class L, class Pattern, class Body, class N, class Arguments>
At<Body, N> instantiate(const Binder<L, Pattern, Body, N>& binder, Arguments&& arguments) {
  const detail::RawEnv<L> env = detail::with_arguments(binder, std::forward<Arguments>(arguments));
  const auto body = binder.held_body(detail::Trusted{});
  return detail::rescope<At<Body, N>>(detail::substitute_raw(env, body));
}

/// Like `instantiate`, but leaves the substitution to `use(env, body)`, where only `use` knows the body's
/// scope. An evaluator that passes its environment goes on from there without a traversal.
template <class L, class Pattern, class Body, class N, class Arguments, class Use>
[[gnu::always_inline]] inline auto instantiate_with(const Binder<L, Pattern, Body, N>& binder,
                                                    Arguments&& arguments, Use use) {
  using M = detail::Brand<Use>;
  const detail::RawEnv<L> env = detail::with_arguments(binder, std::forward<Arguments>(arguments));
  const auto body = binder.held_body(detail::Trusted{});
  return detail::call_hiding<M>(use, detail::rescope<Env<L, M, detail::Whole<L, N>>>(env),
                                detail::rescope<At<Body, detail::With<L, N, M>>>(body));
}

}  // namespace rebound
