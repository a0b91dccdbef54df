#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("equality ignores names and hints, and nothing else") {
  CHECK(parse("(Lam [x] x)") == parse("(Lam [y] y)"));
  CHECK(Exp<Z>(List<Z>{{}, std::nullopt, {1}}) == Exp<Z>(List<Z>{{}, std::nullopt, {2}}));
  const std::array different{"(Lam [x] x)",        "(Lam [x] c)",       "(Many (1) [x] x)",
                             "(Many (2) [y x] x)", "(Typed (a) [x] x)", "(Typed (b) [x] x)",
                             "(List {a} {})",      "(List {a a} {})",   "(List {a} {a})",
                             "(Number 1)",         "(Number 2)"};
  for (std::size_t i = 0; i < different.size(); ++i) {
    for (std::size_t j = 0; j < different.size(); ++j)
      CHECK((open_term(different[i]) == open_term(different[j])) == (i == j));
  }
}

TEST_CASE("a part that both sides share is not compared") {
  Exp<Z> huge = number(0);
  for (int i = 0; i < 100; ++i) huge = App<Z>{huge, huge};
  CHECK(alpha_equivalent(App<Z>{huge, number(1)}, App<Z>{huge, number(1)}));
}

TEST_CASE("equal_up_to asks about free variables only, and within its budget") {
  const Exp<N3> e = open_term("(Lam [x] (App x a))");
  const auto moved_by_one = [](Index<N3> i, Index<Nat<4>> j) { return i.shifted() == j; };
  CHECK(equal_up_to(e, shift(e), moved_by_one));
  CHECK_FALSE(equal_up_to(e, shift(e), moved_by_one, 3));
  CHECK_FALSE(equal_up_to(e, e, [](Index<N3>, Index<N3>) { return false; }));
}

}  // namespace test
