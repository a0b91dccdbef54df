#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a telescope is a pattern that binds its declarations") {
  const Exp<N3> data =
      open_term("(Data (Declare a [n] (Equate n b (Declare (App n c) [v] End))) [n v] (App v a))");
  const auto& binder = data.as<Data>()->binder;
  CHECK(declared_names(binder.pattern()) == std::vector<std::string>{"n", "v"});
  CHECK(instantiate(binder, std::array{open_term("b"), open_term("c")}) == open_term("(App c a)"));
  CHECK(free_variables(binder.pattern()).size() == 3);
  CHECK(substitute(env_of(open_term("c"), open_term("a"), open_term("b")), data) ==
        open_term("(Data (Declare c [n] (Equate n a (Declare (App n b) [v] End))) [n v] (App v c))"));
}

TEST_CASE("a telescope is instantiated an entry at a time") {
  const auto telescope = read<Telescopes>("(Declare (Number 0) [n] (Equate n (Number 1) End))");
  const auto rest = instantiate(telescope.as<Telescopes::Declare>()->rest, number(5));
  CHECK(show(rest) == "(Equate (Number 5) (Number 1) End)");
}

TEST_CASE("telescopes are appended") {
  const auto front = read<Telescopes>("(Declare (Number 0) [n] (Equate n n (Declare n [m] End)))");
  const Exp<Z> data = parse("(Lam [n] (Lam [m] (Data (Declare (App n m) [v] End) [v] v)))");
  const auto& back = data.get<Lam>().binder.body().get<Lam>().binder.body().get<Data>().binder.pattern();
  CHECK(show(append(front, size_of<N2>, back)) ==
        "(Declare (Number 0) [x0] (Equate x0 x0 (Declare x0 [x1] (Declare (App x0 x1) [x2] End))))");
  CHECK_THROWS_AS(append(front, size_of<Z>, front), std::invalid_argument);
}

TEST_CASE("a telescope of the user's entries is substituted before it is appended") {
  using Annotations = TelescopeOf<Language, Family<Annotation>>;
  const auto whole = read<Annotations>("(Next ((Number 0)) [a] (Next (a) [b] (Next ((App a b)) [c] End)))");
  CHECK(bound_count(whole) == 3);
  const auto front = instantiate(whole.get<Annotations::Next>().rest, number(7));
  CHECK(show(append(front, size_of<N2>, weaken<N2>(front))) ==
        "(Next ((Number 7)) [x0] (Next ((App (Number 7) x0)) [x1]"
        " (Next ((Number 7)) [x2] (Next ((App (Number 7) x2)) [x3] End))))");
}

}  // namespace test
