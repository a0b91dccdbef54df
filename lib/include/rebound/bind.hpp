// Binders: a pattern, and a body in the scope that the pattern extends.
#pragma once

#include <rebound/env.hpp>
#include <rebound/generic.hpp>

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

/// Defined in substitute.hpp.
template <class L, class T> inline T substitute_raw(const RawEnv<L>& env, const T& scoped);

template <class Pattern, class N> struct PatternAt : std::type_identity<Pattern> {};
template <template <class> class Scoped, class N>
struct PatternAt<Family<Scoped>, N> : std::type_identity<Scoped<N>> {};
template <class Patterns, class N>
  requires requires { typename Patterns::Forms; }
struct PatternAt<Patterns, N> : std::type_identity<Term<Patterns, N>> {};

}  // namespace detail

/// Binds the variables of `Pattern`, which stand for terms of the language `L`, in a `Body`: a language or a
/// `Family`. A substitution waits at the binder until the body is asked for.
template <class L, class Pattern, class Body, class N> class Binder {
  using Erased = detail::Erased;
  using Delayed = Env<L, Erased, Erased>;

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
    At<Body, Under<L, P, N>> body = make_body(Size<P>(detail::Trusted{}, bound_count(pattern)));
    return Binder(detail::Trusted{}, std::move(pattern), Delayed::identity(),
                  detail::rescope<At<Body, Erased>>(std::move(body)));
  }

  Binder(detail::Trusted, PatternType pattern, Delayed delayed, At<Body, Erased> body)
      : pattern_(std::move(pattern)), delayed_(std::move(delayed)), body_(std::move(body)) {}

  REBOUND_INLINE_LIFETIME(Binder);

  const PatternType& pattern() const { return pattern_; }

  /// The same body under another pattern. One of another size throws `invalid_argument`.
  Binder with_pattern(PatternType pattern) const {
    if (bound_count(pattern) != bound_count(pattern_))
      throw std::invalid_argument("the pattern has another size");
    return {detail::Trusted{}, std::move(pattern), delayed_, body_};
  }

  /// The body, which lives as long as the binder.
  template <FixedPattern Fixed = PatternType>
  const At<Body, Under<L, typename Fixed::Bound, N>>& body() const {
    return detail::rescope<At<Body, Under<L, typename Fixed::Bound, N>>>(forced_body(detail::Trusted{}));
  }

  /// For a pattern of any size: calls `use(Size<P>, body)`, with the body in `Plus<P, N>`.
  template <class Use> [[gnu::always_inline]] decltype(auto) open(Use use) const {
    using P = detail::Brand<Use>;
    return detail::call_hiding<P>(use, Size<P>(detail::Trusted{}, bound_count(pattern_)),
                                  detail::rescope<At<Body, Under<L, P, N>>>(forced_body(detail::Trusted{})));
  }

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

 private:
  [[gnu::noinline]] void force() const {
    const Size<Erased> size(detail::Trusted{}, bound_count(pattern_));
    body_ = detail::substitute_raw(detail::rescope<Delayed>(delayed_.up(size)), body_);
    delayed_ = Delayed::identity();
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

/// Binds one variable in a term.
template <class L, class N> using Bind = Binder<L, Arity<1>, L, N>;

/// Binds one variable, and remembers its name.
template <class L, class Name, class N> using NamedBind = Binder<L, Named<Name>, L, N>;

/// Binds the variables of a pattern in a term.
template <class L, class Pattern, class N> using PatternBind = Binder<L, Pattern, L, N>;

}  // namespace rebound
