// Binders: a pattern, and a body in the scope that the pattern extends.
#pragma once

#include <rebound/env.hpp>
#include <rebound/generic.hpp>

/// How many variables the type of a binder's scope may spell out.
#ifndef REBOUND_DEEPEST_STATIC_SCOPE
#define REBOUND_DEEPEST_STATIC_SCOPE 100
#endif

namespace rebound {

// A pattern is any type that says how many variables it binds: with a member type `Bound` if that is known
// at compile time, and otherwise with a member function `size()`. A `Family` is a scoped pattern, which
// holds terms of its own. So is a syntax of patterns or telescopes, with a function for the abstract scope:
//
//   static std::size_t size(const Term<Patterns, N>& pattern);

/// The pattern of `count` variables without names.
template <std::uint32_t count> struct Arity {
  using Bound = Nat<count>;
  friend bool operator==(Arity, Arity) = default;
};

/// The pattern of one variable, with a name for printing that equality ignores.
template <class Name> struct Named {
  using Bound = S<Z>;
  Name name;
  friend bool operator==(const Named&, const Named&) { return true; }
};

template <class Pattern>
concept FixedPattern = requires { typename Pattern::Bound; };

/// How many variables a pattern binds.
template <class Pattern> std::uint32_t bound_count(const Pattern& pattern) {
  if constexpr (FixedPattern<Pattern>) {
    return size_of<typename Pattern::Bound>.count();
  } else {
    return static_cast<std::uint32_t>(pattern.size());
  }
}

template <class Patterns, class N> std::uint32_t bound_count(const Term<Patterns, N>& pattern) {
  return static_cast<std::uint32_t>(generic<&Patterns::size>(pattern));
}

namespace detail {

/// Defined in substitution.hpp and sharing_substitution.hpp.
template <class L, class T> inline T substitute_raw(const RawEnv<L>& env, const T& scoped);
template <class L, class T> T substitute_sharing(const RawEnv<L>& env, const T& scoped);

template <class Pattern, class N> struct PatternAt : std::type_identity<Pattern> {};
template <template <class> class Scoped, class N>
struct PatternAt<Family<Scoped>, N> : std::type_identity<Scoped<N>> {};
template <class Patterns, class N>
  requires requires { typename Patterns::Forms; }
struct PatternAt<Patterns, N> : std::type_identity<Term<Patterns, N>> {};

template <bool endless> struct TemplateRecursionUnderBinders {
  static_assert(!endless,
                "a template calls itself under a binder without end: write a plain function for abstract::N, "
                "and call it through generic");
};

/// `Under`, which refuses to go on long before the compiler would, and ends the recursion that got there.
template <class L, class P, class N> struct Inside : std::type_identity<Under<L, P, N>> {};
template <class L, class P, class N>
  requires(nesting<N> > REBOUND_DEEPEST_STATIC_SCOPE)
struct Inside<L, P, N> : TemplateRecursionUnderBinders<(nesting<N> > 0)>, std::type_identity<N> {};

}  // namespace detail

/// Binds the variables of `Pattern`, which stand for terms of the language `L`, in a `Body`: a language or a
/// `Family`. A substitution waits at the binder until the body is asked for.
template <class L, class Pattern, class Body, class N> class Binder {
  using Erased = detail::Erased;
  using Delayed = Env<L, Erased, Erased>;
  template <class P> using BodyUnder = At<Body, typename detail::Inside<L, P, N>::type>;

 public:
  using PatternType = typename detail::PatternAt<Pattern, N>::type;

  template <FixedPattern Fixed = PatternType>
  Binder(PatternType pattern, At<Body, Under<L, typename Fixed::Bound, N>> body)
      : pattern_(std::move(pattern)), body_(detail::rescope<At<Body, Erased>>(std::move(body))) {}

  /// For a pattern that holds nothing.
  template <FixedPattern Fixed = PatternType>
    requires std::is_empty_v<Fixed>
  Binder(At<Body, Under<L, typename Fixed::Bound, N>> body) : Binder(Fixed{}, std::move(body)) {}

  /// For a pattern of any size: `make_body(Size<P>)` returns the body, in `Plus<P, N>`.
  template <class MakeBody> static Binder bind(PatternType pattern, MakeBody make_body) {
    using P = detail::Brand<MakeBody>;
    BodyUnder<P> body = make_body(Size<P>(detail::Trusted{}, bound_count(pattern)));
    return Binder(detail::Trusted{}, std::move(pattern), detail::rescope<At<Body, Erased>>(std::move(body)));
  }

  /// For a body that is at hand, as within `open`. A `size` that is not the pattern's throws
  /// `invalid_argument`.
  template <class P>
  static Binder bind(PatternType pattern, Size<P> size, std::type_identity_t<BodyUnder<P>> body) {
    return bind_with(std::move(pattern), Env<L, ScopeFor<L, N>, detail::Whole<L, N>>::identity(), size,
                     std::move(body));
  }

  /// The same for a body whose outer variables are those of `M`. `env` waits at the binder.
  template <class M, class P>
  static Binder bind_with(PatternType pattern, const Env<L, M, detail::Whole<L, N>>& env, Size<P> size,
                          At<Body, detail::With<L, N, Plus<P, M>>> body) {
    if (size.count() != bound_count(pattern)) throw std::invalid_argument("the pattern has another size");
    return Binder(detail::Trusted{}, std::move(pattern), detail::rescope<Delayed>(env),
                  detail::rescope<At<Body, Erased>>(std::move(body)));
  }

  Binder(detail::Trusted, PatternType pattern, Delayed delayed, At<Body, Erased> body)
      : pattern_(std::move(pattern)), delayed_(std::move(delayed)), body_(std::move(body)) {}

  REBOUND_INLINE_LIFETIME(Binder);

  const PatternType& pattern() const& { return pattern_; }
  PatternType pattern() const&& { return pattern_; }

  /// The same body under another pattern. One of another size throws `invalid_argument`.
  Binder with_pattern(PatternType pattern) const {
    if (bound_count(pattern) != bound_count(pattern_))
      throw std::invalid_argument("the pattern has another size");
    return {detail::Trusted{}, std::move(pattern), delayed_, body_};
  }

  /// The body, which lives as long as the binder.
  template <FixedPattern Fixed = PatternType> const BodyUnder<typename Fixed::Bound>& body() const& {
    return detail::rescope<BodyUnder<typename Fixed::Bound>>(forced_body(detail::Trusted{}));
  }
  template <FixedPattern Fixed = PatternType> BodyUnder<typename Fixed::Bound> body() const&& {
    return body();
  }

  /// For a pattern of any size: calls `use(Size<P>, body)`, with the body in `Plus<P, N>`.
  template <class Use> [[gnu::always_inline]] decltype(auto) open(Use use) const {
    using P = detail::Brand<Use>;
    return detail::call_hiding<P>(use, Size<P>(detail::Trusted{}, bound_count(pattern_)),
                                  detail::rescope<BodyUnder<P>>(forced_body(detail::Trusted{})));
  }

  /// The body, for a size that is at hand. One that is not the pattern's throws `invalid_argument`.
  template <class P> const BodyUnder<P>& body_under(Size<P> size) const {
    if (size.count() != bound_count(pattern_)) throw std::invalid_argument("the pattern has another size");
    return detail::rescope<BodyUnder<P>>(forced_body(detail::Trusted{}));
  }

  /// The same pattern over the body `change(Size<P>, body)`.
  template <class Change> Binder map_body(Change change) const {
    return open([&](auto size, const auto& body) { return bind(pattern_, size, change(size, body)); });
  }

  std::uint32_t count(detail::Trusted) const { return bound_count(pattern_); }
  [[gnu::always_inline]] const At<Body, Erased>& forced_body(detail::Trusted) const {
    if (!delayed_.is_identity()) [[unlikely]]
      force();
    return body_;
  }
  const At<Body, Erased>& raw_body(detail::Trusted) const { return body_; }
  /// For use while other code runs, which may ask this very binder for its body and so replace the stored
  /// one.
  [[gnu::always_inline]] At<Body, Erased> held_body(detail::Trusted) const { return body_; }
  const Delayed& delayed(detail::Trusted) const { return delayed_; }
  /// What is still to be substituted in the stored body.
  [[gnu::always_inline]] Delayed body_env(detail::Trusted) const {
    return detail::rescope<Delayed>(delayed_.up(Size<Erased>(detail::Trusted{}, bound_count(pattern_))));
  }
  /// Stores the result of that substitution.
  [[gnu::always_inline]] void settle(detail::Trusted, At<Body, Erased>&& body) const {
    body_ = std::move(body);
    delayed_ = Delayed::identity();
  }

 private:
  [[gnu::always_inline]] Binder(detail::Trusted, PatternType&& pattern, At<Body, Erased>&& body)
      : pattern_(std::move(pattern)), body_(std::move(body)) {}

  [[gnu::noinline]] void force() const {
    const Delayed env = body_env(detail::Trusted{});
    settle(detail::Trusted{}, detail::is_renaming(delayed_) ? detail::substitute_sharing(env, body_)
                                                            : detail::substitute_raw(env, body_));
  }

  [[no_unique_address]] PatternType pattern_;
  mutable Delayed delayed_ = Delayed::identity();
  mutable At<Body, Erased> body_;
};

/// Opens two binders into one scope: `use(Size<P>, body_of_a, body_of_b)`. If their patterns differ in size,
/// it throws `invalid_argument`.
template <class L, class Pattern, class Body, class N, class Use>
auto open_both(const Binder<L, Pattern, Body, N>& a, const Binder<L, Pattern, Body, N>& b, Use use) {
  if (bound_count(a.pattern()) != bound_count(b.pattern()))
    throw std::invalid_argument("the patterns differ in size");
  return a.open([&]<class Opened>(auto size, const Opened& body) {
    return use(size, body, detail::rescope<Opened>(b.forced_body(detail::Trusted{})));
  });
}

/// A closed binder is a binder of every scope, at no cost.
template <class N, class L, class Pattern, class Body, class Closed>
  requires detail::is_closed<Closed>
const Binder<L, Pattern, Body, N>& weaken(const Binder<L, Pattern, Body, Closed>& closed) {
  return detail::rescope<Binder<L, Pattern, Body, N>>(closed);
}
template <class N, class L, class Pattern, class Body, class Closed>
  requires detail::is_closed<Closed>
Binder<L, Pattern, Body, N> weaken(Binder<L, Pattern, Body, Closed>&& closed) {
  return weaken<N>(std::as_const(closed));
}

/// Binds one variable in a term.
template <class L, class N> using Bind = Binder<L, Arity<1>, L, N>;

/// Binds one variable, and remembers its name.
template <class L, class Name, class N> using NamedBind = Binder<L, Named<Name>, L, N>;

/// Binds the variables of a pattern in a term.
template <class L, class Pattern, class N> using PatternBind = Binder<L, Pattern, L, N>;

}  // namespace rebound
