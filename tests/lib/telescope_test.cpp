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

}  // namespace test
