#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("one variable is instantiated without capture") {
  const Exp<N3> lam = open_term("(Lam [x] (Lam [y] (App x a)))");
  const auto& binder = lam.as<Lam>()->binder;
  const Exp<N3> expected = open_term("(Lam [y] (App c a))");
  CHECK(instantiate(binder, open_term("c")) == expected);
  CHECK(instantiate(binder, suspend(env_of(open_term("c")), var<Language>(innermost<Z>))) == expected);
}

TEST_CASE("several variables are instantiated, the outermost first") {
  const Exp<N3> split = open_term("(Split [x y] (List {x y c} {}))");
  const Exp<N3> many = open_term("(Many (2) [x y] (List {x y c} {}))");
  const Exp<N3> expected = open_term("(List {a b c} {})");
  CHECK(instantiate(split.as<Split>()->binder, env_of(open_term("a"), open_term("b"))) == expected);
  CHECK(instantiate(many.as<Many>()->binder, std::array{open_term("a"), open_term("b")}) == expected);
  CHECK_THROWS_AS(instantiate(many.as<Many>()->binder, std::array{open_term("a")}), std::invalid_argument);
}

TEST_CASE("a scoped pattern of a fixed size is instantiated") {
  const Exp<N3> typed = open_term("(Typed (a) [x] (App x b))");
  CHECK(instantiate(typed.as<Typed>()->binder, open_term("c")) == open_term("(App c b)"));
}

TEST_CASE("instantiate_with hands over the stored body and one environment") {
  const Exp<N3> written = open_term("(Lam [x] (App x a))");
  const Exp<Z> closed = substitute(env_of(number(1), number(2), number(3)), written);
  const auto& binder = closed.as<Lam>()->binder;
  const Exp<Z> result = instantiate_with(binder, number(4), [&](const auto& env, const auto& body) {
    CHECK(body.identity() == written.as<Lam>()->binder.body().identity());
    CHECK(show(binder.body()) == "(App #0 (Number 1))");  // replaces what the binder stores
    return substitute(env, body);
  });
  CHECK(result == parse("(App (Number 4) (Number 1))"));
}

}  // namespace test
