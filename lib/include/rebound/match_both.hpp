// A match on two terms at once.
#pragma once

#include <boost/mp11/algorithm.hpp>

#include <rebound/term.hpp>

namespace rebound {

namespace detail {

template <class Cases, class Left, class Right>
struct PairResult : std::type_identity<MatchLacksACaseFor<List<Left, Right>>> {};
template <class Cases, class Left, class Right>
  requires std::is_invocable_v<Cases&, const Left&, const Right&>
struct PairResult<Cases, Left, Right> : std::invoke_result<Cases&, const Left&, const Right&> {};

/// Each type once, row by row: a list of all pairs would be longer than compilers allow.
template <class Cases, class Left, class Rights> struct Row;
template <class Cases, class Left, class... Rights>
struct Row<Cases, Left, List<Rights...>>
    : std::type_identity<boost::mp11::mp_unique<List<typename PairResult<Cases, Left, Rights>::type...>>> {};

template <class Result> struct IsMissingCase : std::false_type {};
template <class Forms> struct IsMissingCase<MatchLacksACaseFor<Forms>> : std::true_type {};

template <class... Results> constexpr auto common_or_missing(List<Results...>) {
  using Missing = boost::mp11::mp_copy_if<List<Results...>, IsMissingCase>;
  if constexpr (boost::mp11::mp_empty<Missing>::value) {
    return common_result<Results...>();
  } else {
    return std::type_identity<typename boost::mp11::mp_front<Missing>::type>();
  }
}

template <class Cases, class Lefts, class Rights> struct MatchBothResult;
template <class Cases, class... Lefts, class Rights>
struct MatchBothResult<Cases, List<Lefts...>, Rights>
    : decltype(common_or_missing(
          boost::mp11::mp_unique<boost::mp11::mp_append<typename Row<Cases, Lefts, Rights>::type...>>())){};

}  // namespace detail

/// Calls the one of `cases` that takes the constructors of `a` and `b`. The result is as for `match`.
template <class K, class M, class L, class N, class... Cases>
decltype(auto) match_both(TermView<K, M> a, TermView<L, N> b, Cases... cases) {
  detail::Overloaded all{std::move(cases)...};
  using Result =
      typename detail::MatchBothResult<decltype(all), typename detail::FormsAt<typename K::Forms, M>::type,
                                       typename detail::FormsAt<typename L::Forms, N>::type>::type;
  if constexpr (std::is_same_v<Result, detail::Refused>) {
    return Result();
  } else {
    return a.match([&](const auto& left) -> Result {
      return b.match([&](const auto& right) -> Result {
        if constexpr (std::is_integral_v<Result> && !std::is_same_v<Result, decltype(all(left, right))>) {
          return detail::same_number<Result>(all(left, right));
        } else {
          return all(left, right);
        }
      });
    });
  }
}

}  // namespace rebound
