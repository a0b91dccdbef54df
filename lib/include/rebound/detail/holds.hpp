// Whether a type has to do with a scope: in its template arguments, or out of sight in its members.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include <rebound/detail/aggregate.hpp>

namespace rebound::detail {

/// The scope that only the callback of type `Owner` can name.
template <class Owner> struct Brand {};

template <class... Types> struct List {};

/// Whether `Part` is `T` or is among its template arguments, at any depth.
template <class T, class Part> inline constexpr bool mentions = std::is_same_v<T, Part>;
template <template <class...> class F, class... Ts, class Part>
inline constexpr bool mentions<F<Ts...>, Part> =
    std::is_same_v<F<Ts...>, Part> || (0 + ... + int{mentions<Ts, Part>}) != 0;
template <class T, class Part> inline constexpr bool mentions<const T, Part> = mentions<T, Part>;
template <class T, class Part> inline constexpr bool mentions<T*, Part> = mentions<T, Part>;
template <class T, class Part> inline constexpr bool mentions<T&, Part> = mentions<T, Part>;
template <class T, class Part> inline constexpr bool mentions<T&&, Part> = mentions<T, Part>;
template <template <class, std::size_t, class...> class F, class T, std::size_t size, class... Ts, class Part>
inline constexpr bool mentions<F<T, size, Ts...>, Part> = mentions<T, Part>;
template <class Result, class... Parameters, class Part>
inline constexpr bool mentions<Result(Parameters...), Part> = mentions<List<Result, Parameters...>, Part>;

template <class T> struct ArgumentsOf : std::type_identity<List<>> {};
template <class Owner> struct ArgumentsOf<Brand<Owner>> : std::type_identity<List<>> {};
template <template <class...> class F, class... Ts>
struct ArgumentsOf<F<Ts...>> : std::type_identity<List<Ts...>> {};
template <template <class, std::size_t, class...> class F, class T, std::size_t size, class... Ts>
struct ArgumentsOf<F<T, size, Ts...>> : std::type_identity<List<T>> {};

template <class Result, class Class, class... Parameters, bool safe>
List<Result, Parameters...> signature_of(Result (Class::*)(Parameters...) const noexcept(safe));
template <class Result, class Class, class... Parameters, bool safe>
List<Result, Parameters...> signature_of(Result (Class::*)(Parameters...) noexcept(safe));

/// Whether the compiler's name for `T` has `word` in it. Nothing else shows what a class is nested in.
template <class T> constexpr bool is_spelt_with(std::string_view word) {
  const std::string_view name = __PRETTY_FUNCTION__;
  return name.find(word, name.find("T = ")) != std::string_view::npos;
}

/// A search for `Part` through template arguments and members, and with `calls` through the signatures of
/// function objects. `Seen` are the types that it is inside of, since a type may be recursive.
template <class Part, bool calls, class... Seen> struct Holds {
  template <class Qualified> static constexpr bool in() {
    using T = std::remove_cvref_t<Qualified>;
    if constexpr (!mentions<T, Part> && std::is_class_v<T> && !(std::is_same_v<T, Seen> || ...)) {
      if constexpr (in_any(typename ArgumentsOf<T>::type())) {
        return true;
      } else if constexpr (requires { sizeof(T); }) {
        return Holds<Part, calls, T, Seen...>::template in_members<T>();
      }
    }
    return mentions<T, Part>;
  }

  template <class... Ts> static constexpr bool in_any(List<Ts...>) { return (in<Ts>() || ...); }

  template <class T> static constexpr bool in_members() {
    if constexpr (calls) {
      if constexpr (requires { signature_of(&T::operator()); }) {
        if (in_any(decltype(signature_of(&T::operator()))())) return true;
      }
    }
    if constexpr (std::is_aggregate_v<T> && !std::is_empty_v<T>) {
      return !takes_only_others<T>(
          std::make_index_sequence<field_count<T>(std::make_index_sequence<24>())>());
    } else if constexpr (!std::is_empty_v<T> && is_spelt_with<T>("Erased>::")) {
      return is_made_from_part<T>();
    } else {
      return false;
    }
  }

  /// Converts to any type that holds `Part`, or to any other.
  template <bool holding, std::size_t = 0> struct Probe {
    template <class T>
      requires(in<T>() == holding)
    operator T() const {
      std::abort();  // never called, but Clang wants a body where `Part` is local
    }
    template <class T>
      requires(in<T>() != holding)
    operator T() const = delete;
  };

  template <class T, std::size_t... i> static constexpr bool takes_only_others(std::index_sequence<i...>) {
    return sizeof...(i) == 0 || requires { T{Probe<false, i>()...}; };
  }

  template <class T, class... Before, class... After>
  static constexpr bool takes_part_between(List<Before...>, List<After...>) {
    return std::is_constructible_v<T, Before..., Probe<true>, After...> &&
           !std::is_constructible_v<T, Before..., Probe<false>, After...>;
  }

  /// A class hides its members, but a short constructor that takes `Part` gives them away.
  template <class T, class... Before> static constexpr bool is_made_from_part() {
    constexpr List<Before...> before;
    if constexpr (takes_part_between<T>(before, List<>()) ||
                  takes_part_between<T>(before, List<AnyField>()) ||
                  takes_part_between<T>(before, List<AnyField, AnyField>())) {
      return true;
    } else if constexpr (sizeof...(Before) < 3) {
      return is_made_from_part<T, Before..., AnyField>();
    } else {
      return false;
    }
  }
};

/// Whether a value of the type `T` may have something of the scope `Part` in it.
template <class T, class Part> inline constexpr bool holds = Holds<Part, false>::template in<T>();

/// The same, or it may take or give such a thing when it is called.
template <class T, class Part> inline constexpr bool exposes = Holds<Part, true>::template in<T>();

/// Converts only to types of the scope `Part`. Unlike a `Probe`, it leaves a copy constructor no candidate.
template <class Part> struct AnyOfScope {
  template <class T>
    requires mentions<T, Part>
  operator T() const {
    std::abort();
  }
};

/// Whether `T` is a plain class with a short constructor that takes something of the scope `Part`.
template <class T, class Part> constexpr bool is_class_made_from() {
  if constexpr (std::is_class_v<T> && std::is_same_v<typename ArgumentsOf<T>::type, List<>> &&
                requires { sizeof(T); }) {
    if constexpr (!std::is_aggregate_v<T> && !std::is_empty_v<T>)
      return (std::is_constructible_v<T, AnyOfScope<Part>> && !std::is_constructible_v<T, List<>>) ||
             Holds<Part, false, T>::template is_made_from_part<T>();
  }
  return false;
}

/// Whether `T` holds `Part` where no template argument shows it, so that it cannot be given another scope.
template <class Qualified, class Part> constexpr bool hides() {
  using T = std::remove_cv_t<std::remove_pointer_t<std::remove_reference_t<Qualified>>>;
  if constexpr (mentions<T, Part>) {
    return
        []<class... Ts>(List<Ts...>) { return (hides<Ts, Part>() || ...); }(typename ArgumentsOf<T>::type());
  } else {
    return holds<T, Part>;
  }
}

}  // namespace rebound::detail
