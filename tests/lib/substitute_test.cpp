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

namespace {

struct Placed : Syntax<Var> {
  using Note = int;
};

}  // namespace

TEST_CASE("a variable that is renamed keeps its note, unless the new one has its own") {
  const Term<Placed, N1> x(Var<N1>{innermost<Z>}, 7);
  CHECK(shift(x).note() == 7);
  const std::vector<Term<Placed, N1>> noted{{Var<N1>{innermost<Z>}, 9}};
  CHECK(substitute(Env<Placed, N1, N1>::from_vector(size_of<N1>, noted), x).note() == 9);
}

TEST_CASE("substituting each variable for itself copies nothing") {
  const Exp<N3> e = open_term("(App a c)");
  std::vector variables{open_term("a"), open_term("b"), open_term("c")};
  CHECK(substitute(Env<Language, N3, N3>::from_vector(size_of<N3>, variables), e).identity() == e.identity());
  std::swap(variables[0], variables[2]);
  CHECK(substitute(Env<Language, N3, N3>::from_vector(size_of<N3>, variables), e) == open_term("(App c a)"));
}

TEST_CASE("shifting leaves bound variables alone") {
  CHECK(show(shift(open_term("(Lam [x] (App x c))"), size_of<N2>)) == "(Lam [x0] (App x0 #2))");
  CHECK(show(shift<Language>(Annotation<N3>{open_term("a")}).type) == "#3");
}

}  // namespace test
