// Functions that are written once, and used at every scope.
//
// A template `nf<N>` that calls `nf<S<N>>` never finishes instantiating. Write a plain function for the
// abstract scope `N` instead, and call it through `generic`:
//
//   Exp<N> nf_in(const Exp<N>& e);
//   constexpr auto nf = rebound::generic<nf_in>;
//
// Such a function knows nothing of its scope, so it is right for all of them. That holds as long as
// abstract scopes reach it as template arguments of its parameters: keep them out of plain structs,
// static variables, exceptions and the captures of lambdas.
#pragma once

#include <rebound/detail/audit.hpp>

namespace rebound {

namespace detail {

template <class... Found> struct FirstFound : std::type_identity<void> {};
template <class First, class... Rest>
struct FirstFound<First, Rest...>
    : std::conditional_t<std::is_void_v<First>, FirstFound<Rest...>, std::type_identity<First>> {};

/// What stands in `Argument` where `Unknown` stands in `Parameter`; void if nothing does.
template <class Unknown, class Parameter, class Argument>
struct Deduce : std::conditional<std::is_same_v<Unknown, Parameter>, Argument, void> {};
template <class Unknown, template <class...> class F, class... Ps, template <class...> class G, class... As>
  requires(sizeof...(Ps) == sizeof...(As))
struct Deduce<Unknown, F<Ps...>, G<As...>> : FirstFound<typename Deduce<Unknown, Ps, As>::type...> {};

/// `T` with scopes put for the abstract ones.
template <class T, class N, class M, class P> struct Put : std::type_identity<T> {};
template <class N, class M, class P> struct Put<abstract::N, N, M, P> : std::type_identity<N> {};
template <class N, class M, class P> struct Put<abstract::M, N, M, P> : std::type_identity<M> {};
template <class N, class M, class P> struct Put<abstract::P, N, M, P> : std::type_identity<P> {};
template <template <class...> class F, class... Ts, class N, class M, class P>
struct Put<F<Ts...>, N, M, P> : std::type_identity<F<typename Put<Ts, N, M, P>::type...>> {};
template <class A, class B, class N, class M, class P>
struct Put<Sum<A, B>, N, M, P> : Add<typename Put<A, N, M, P>::type, typename Put<B, N, M, P>::type> {};
template <class T, class N, class M, class P>
struct Put<const T, N, M, P> : std::type_identity<const typename Put<T, N, M, P>::type> {};
template <class T, class N, class M, class P>
struct Put<T&, N, M, P> : std::type_identity<typename Put<T, N, M, P>::type&> {};
template <class T, class N, class M, class P>
struct Put<T&&, N, M, P> : std::type_identity<typename Put<T, N, M, P>::type&&> {};
template <template <class, std::size_t, class...> class F, class T, std::size_t size, class... Ts, class N,
          class M, class P>
struct Put<F<T, size, Ts...>, N, M, P>
    : std::type_identity<F<typename Put<T, N, M, P>::type, size, typename Put<Ts, N, M, P>::type...>> {};
template <class Result, class... Parameters, class N, class M, class P>
struct Put<Result(Parameters...), N, M, P>
    : std::type_identity<typename Put<Result, N, M, P>::type(typename Put<Parameters, N, M, P>::type...)> {};
template <class T, class N, class M, class P>
struct Put<T*, N, M, P> : std::type_identity<typename Put<T, N, M, P>::type*> {};

/// `value`, which has the type `From`, as a `To`; both may be references.
template <class To, class From>
[[gnu::always_inline]] inline To pass_as(std::remove_reference_t<From>& value) {
  if constexpr (std::is_same_v<To, From>) {
    return static_cast<From&&>(value);
  } else if constexpr (std::is_rvalue_reference_v<To>) {
    return std::move(rescope<std::remove_cvref_t<To>>(value));
  } else {
    return rescope<std::remove_cvref_t<To>>(static_cast<From&&>(value));
  }
}

/// Whether `T` still holds the abstract scope `A` once all its template arguments name another.
template <class T, class A, class Other = Brand<void>>
inline constexpr bool keeps_scope =
    holds<typename Put<std::remove_pointer_t<std::remove_cvref_t<T>>, Other, Other, Other>::type, A>;

template <auto function, class N, class M, class P, class Signature = decltype(function)> struct Instance;
template <auto function, class N, class M, class P, class Result, class... Parameters>
struct Instance<function, N, M, P, Result (*)(Parameters...)> {
  template <class T> using Here = typename Put<T, N, M, P>::type;

  /// Whether the abstract scope `A` means another scope inside the call than outside.
  template <class A> static constexpr bool changes = !std::is_same_v<Here<A>, A> && !std::is_void_v<Here<A>>;

  template <class A> static constexpr bool is_hidden() {
    if constexpr (changes<A>) return (hides<Result, A>() || ... || hides<Parameters, A>());
    return false;
  }
  static_assert(
      !is_hidden<abstract::N>() && !is_hidden<abstract::M>() && !is_hidden<abstract::P>(),
      "a struct takes a term into another scope unchanged: make the struct a template of its scope");

  template <class A> static constexpr bool is_kept() {
    if constexpr (changes<A> && !is_hidden<A>())
      return (keeps_scope<Result, A> || ... || keeps_scope<Parameters, A>);
    return false;
  }
  static_assert(
      !is_kept<abstract::N>() && !is_kept<abstract::M>() && !is_kept<abstract::P>(),
      "a member names an abstract scope, and would pass unshifted: give it the scope of its template");

  [[gnu::always_inline]] Here<Result> operator()(Here<Parameters>... arguments) const {
    if constexpr (checked && (changes<abstract::N> || changes<abstract::M> || changes<abstract::P>)) {
      try {
        return call(arguments...);
      } catch (...) {
        rethrow_without_scope();
      }
    } else {
      return call(arguments...);
    }
  }

 private:
  [[gnu::always_inline]] static Here<Result> call(std::remove_reference_t<Here<Parameters>>&... arguments) {
    if constexpr (std::is_same_v<Result, Here<Result>>) {
      return function(pass_as<Parameters, Here<Parameters>>(arguments)...);
    } else if constexpr (needs_audit<Result, Parameters...>()) {
      const Audit audit(arguments...);
      Result result = function(pass_as<Parameters, Here<Parameters>>(arguments)...);
      audit.check(result);
      return pass_as<Here<Result>, Result>(result);
    } else {
      Result result = function(pass_as<Parameters, Here<Parameters>>(arguments)...);
      return pass_as<Here<Result>, Result>(result);
    }
  }
};

/// Its name, with the two types, is in the first line of the compiler's message.
template <class Wanted, class Given> struct MissingShiftOrWrongArgument {
  static_assert(sizeof(List<Wanted, Given>) == 0,
                "an argument of generic has another scope or type than the call needs: is a shift missing?");
};

/// The error for the first argument that does not fit. Naming it does not yet raise it.
template <class Parameters, class Arguments> struct Complaint;
template <class Parameter, class... Parameters, class Argument, class... Arguments>
struct Complaint<List<Parameter, Parameters...>, List<Argument, Arguments...>>
    : std::conditional_t<std::is_convertible_v<Argument, Parameter>,
                         Complaint<List<Parameters...>, List<Arguments...>>,
                         std::type_identity<MissingShiftOrWrongArgument<Parameter, Argument>>> {};

/// The result of a call that has been refused, so that no further error follows.
template <class Result> [[noreturn]] Result refused() { std::abort(); }

template <auto function, class Signature = decltype(function)> struct Generic;
template <auto function, class Result, class... Parameters>
struct Generic<function, Result (*)(Parameters...)> {
  template <class Unknown, class... Arguments>
  using Deduced = typename FirstFound<typename Deduce<Unknown, std::remove_cvref_t<Parameters>,
                                                      std::remove_cvref_t<Arguments>>::type...>::type;

  /// The function at the given scopes, for those that its arguments do not show.
  template <class N, class M = void, class P = void> static constexpr Instance<function, N, M, P> at{};

  template <class... Arguments>
  [[gnu::always_inline]] decltype(auto) operator()(Arguments&&... arguments) const {
    using Call = Instance<function, Deduced<abstract::N, Arguments...>, Deduced<abstract::M, Arguments...>,
                          Deduced<abstract::P, Arguments...>>;
    if constexpr (requires { Call()(std::forward<Arguments>(arguments)...); }) {
      return Call()(std::forward<Arguments>(arguments)...);
    } else {
      typename Complaint<List<typename Call::template Here<Parameters>...>, List<Arguments...>>::type();
      return refused<typename Call::template Here<Result>>();
    }
  }
};

}  // namespace detail

/// `function`, written for abstract scopes, at the scopes that the arguments of each call have.
template <auto function> inline constexpr detail::Generic<function> generic{};

}  // namespace rebound
