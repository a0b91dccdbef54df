#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a match on two terms takes the case for both constructors") {
  const auto describe = [](const std::string& a, const std::string& b) {
    return match_both(
        open_term(a), open_term(b),
        [](const Number<N3>& x, const Number<N3>& y) { return std::to_string(x.value - y.value); },
        [](const Lam<N3>& lam, const auto&) { return lam.binder.pattern().name; },
        [](const auto&, const auto&) { return "other"; });
  };
  CHECK(describe("(Number 5)", "(Number 3)") == "2");
  CHECK(describe("(Lam [x] x)", "a") == "x");
  CHECK(describe("a", "(Lam [x] x)") == "other");
}

TEST_CASE("the result of a match on two terms holds those of all cases") {
  const auto result = match_both(
      number(1), open_term("a"), [](const Number<Z>&, const Var<N3>&) { return 0.5; },
      [](const auto&, const auto&) { return 1; });
  CHECK(result == 0.5);
  int calls = 0;
  match_both(number(1), number(2), [&](const auto&, const auto&) { ++calls; });
  CHECK(calls == 1);
}

}  // namespace test
