// The cases of a `match`: that none is missing, and the type of their results.
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>

#include <rebound/detail/checks.hpp>
#include <rebound/detail/holds.hpp>

namespace rebound::detail {

template <class... Cases> struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases> Overloaded(Cases...) -> Overloaded<Cases...>;

/// The result of a `match` that has been refused. It fits anywhere, so that no further error follows.
using Refused = AnyField;

template <class Form> struct MatchLacksACaseFor : std::type_identity<Refused> {
  static_assert(sizeof(Form*) == 0, "match needs exactly one best case for each constructor");
};

template <class... Results> struct CasesDisagree : std::type_identity<Refused> {
  static_assert(sizeof...(Results) == 0,
                "no case of this match has a result type that holds the others: declare their result type");
};

template <class T> struct Unwrapped : std::type_identity<T> {};
template <class T> struct Unwrapped<std::optional<T>> : std::type_identity<T> {};

/// Whether the result `From` becomes a `To` without being cut short or left dangling.
template <class From, class To> constexpr bool fits() {
  using Source = typename Unwrapped<std::remove_cvref_t<From>>::type;
  using Target = typename Unwrapped<To>::type;
  if constexpr (!std::is_convertible_v<From, To>) {
    return false;
  } else if constexpr (std::is_same_v<Source, Target> || std::is_same_v<Source, std::nullopt_t>) {
    return true;
  } else if constexpr (std::is_arithmetic_v<Source> && std::is_arithmetic_v<Target>) {
    return std::is_same_v<std::common_type_t<Source, Target>, Target>;
  } else if constexpr (std::is_same_v<Target, bool>) {
    return std::is_convertible_v<Source, int>;
  } else {
    const bool is_view_of_temporary = !std::is_reference_v<From> &&
                                      std::is_trivially_destructible_v<Target> &&
                                      !std::is_trivially_destructible_v<Source>;
    return !is_view_of_temporary;
  }
}

template <class Candidates, class... Results> struct FirstThatFits : CasesDisagree<Results...> {};
template <class First, class... Others, class... Results>
struct FirstThatFits<List<First, Others...>, Results...>
    : std::conditional_t<(fits<Results, First>() && ...), std::type_identity<First>,
                         FirstThatFits<List<Others...>, Results...>> {};

template <class First, class... Others> constexpr auto common_result() {
  using std::type_identity, std::remove_cvref_t, std::remove_reference_t;
  if constexpr ((std::is_same_v<First, Others> && ...)) {
    return type_identity<First>();
  } else if constexpr (std::is_lvalue_reference_v<First> &&
                       ((std::is_lvalue_reference_v<Others> &&
                         std::is_convertible_v<remove_reference_t<Others>*, remove_reference_t<First>*>) &&
                        ...)) {
    return type_identity<First>();
  } else if constexpr ((std::is_arithmetic_v<remove_cvref_t<First>> && ... &&
                        std::is_arithmetic_v<remove_cvref_t<Others>>)) {
    using Common = std::common_type_t<First, Others...>;
    // A -1 beside a size stays negative.
    constexpr bool loses_sign = std::is_signed_v<remove_cvref_t<First>> && std::is_unsigned_v<Common>;
    return type_identity<std::conditional_t<loses_sign, std::int64_t, Common>>();
  } else {
    using Candidates = List<std::decay_t<First>, std::decay_t<Others>...>;
    return type_identity<typename FirstThatFits<Candidates, First, Others...>::type>();
  }
}

template <class Cases, class Form>
concept HasCase = requires(Cases& cases, const Form& form) { cases(form); };

template <class Cases, class... Forms> struct FirstMissing;
template <class Cases, class Form, class... Others>
struct FirstMissing<Cases, Form, Others...>
    : std::conditional_t<HasCase<Cases, Form>, FirstMissing<Cases, Others...>, MatchLacksACaseFor<Form>> {};

template <class Cases, class Forms> struct MatchResult;
template <class Cases, class... Forms>
struct MatchResult<Cases, List<Forms...>> : FirstMissing<Cases, Forms...> {};
template <class Cases, class... Forms>
  requires(HasCase<Cases, Forms> && ...)
struct MatchResult<Cases, List<Forms...>>
    : decltype(common_result<decltype(std::declval<Cases&>()(std::declval<const Forms&>()))...>()) {};

/// No integer type holds all signed and all unsigned values.
template <class To, class From> [[gnu::always_inline]] inline To same_number(From&& number) {
  const To converted = std::forward<From>(number);
  if constexpr (checked && std::is_integral_v<std::remove_cvref_t<From>>) {
    if (!std::cmp_equal(+number, +converted))
      fault("the result of a case does not fit the type of its match");
  }
  return converted;
}

}  // namespace rebound::detail
