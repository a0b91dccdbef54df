#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("substitution reaches every kind of field") {
  const auto env = env_of(number(1), number(2), number(3));
  CHECK(substitute(env, open_term("(List {a (Typed (b) [x] (App x c))} {c})")) ==
        parse("(List {(Number 1) (Typed ((Number 2)) [x] (App x (Number 3)))} {(Number 3)})"));
  CHECK(substitute(env, List<N3>{{}, std::nullopt, {12}}).line.value == 12);
}

TEST_CASE("substitution shares what it cannot change") {
  const Exp<N3> e = open_term("(App a b)");
  CHECK(substitute(Env<Language, N3, N3>::identity(), e).identity() == e.identity());
  const Exp<N3> constant = number<N3>(1);
  CHECK(shift(constant).identity() == constant.identity());
}

TEST_CASE("shifting leaves bound variables alone") {
  CHECK(show(shift(open_term("(Lam [x] (App x c))"), size_of<N2>)) == "(Lam [x0] (App x0 #2))");
  CHECK(show(shift<Language>(Annotation<N3>{open_term("a")}).type) == "#3");
}

}  // namespace test
