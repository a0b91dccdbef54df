#include "tests/lib/language.hpp"

namespace test {

namespace {
using Known = ScopedRefinement<Language, N3>;
Known knowing(Index<N3> variable, const std::string& solution) {
  return present(Known::of(variable, open_term(solution)));
}
}  // namespace

TEST_CASE("joined refinements are applied to each other, in either order") {
  const Known first = knowing(index_a, "(App b b)");
  const Known second = knowing(index_b, "(Lam [x] c)");
  for (const Known& both : {present(first.join(second)), present(second.join(first))}) {
    CHECK(both.apply(open_term("(App a c)")) == open_term("(App (App (Lam [x] c) (Lam [x] c)) c)"));
    CHECK(both.to_env()[index_b] == open_term("(Lam [x] c)"));
    CHECK(both.equations().size() == 2);
  }
}

TEST_CASE("a join refuses a conflict or a cycle, and accepts what is known already") {
  const Known first = knowing(index_a, "b");
  CHECK_FALSE(first.join(knowing(index_a, "(Number 1)")));
  CHECK_FALSE(first.join(knowing(index_b, "(App a a)")));
  CHECK_FALSE(Known::of(index_a, open_term("(Lam [x] a)")));
  CHECK(present(first.join(first)).equations() == first.equations());
  CHECK(present(first.join(knowing(index_b, "a"))).equations() == first.equations());
  CHECK(knowing(index_a, "a").equations().empty());
}

TEST_CASE("a refinement goes under binders") {
  const Known known = knowing(index_b, "(App a c)");
  const auto inner = known.shifted();
  const Exp<Nat<4>> body = open_term("(Lam [x] (App x b))").get<Lam>().binder.body();
  CHECK(show(inner.apply(body)) == "(App #0 (App #3 #1))");
  CHECK(inner.equations().front() == std::pair(index_b.shifted(), shift(open_term("(App a c)"))));
}

}  // namespace test
