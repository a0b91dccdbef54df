#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("free variables are found under binders and in patterns") {
  const Exp<N3> e = open_term("(App a (Typed (c) [x] (App x a)))");
  CHECK(free_variables(e) == std::vector{index_c, index_a});
  CHECK_FALSE(occurs(index_b, e));
  CHECK(any_free<Language>(*e.as<App>(), [](Index<N3> index) { return index == index_c; }));
}

TEST_CASE("a cache of occurrences agrees with occurs, however often it is asked") {
  OccurrenceCache<Language> cache;
  for (const char* text :
       {"(App a (Typed (c) [x] (App x a)))", "(Lam [x] (Lam [y] (App y b)))", "(Lam [x] x)", "c"}) {
    const Exp<N3> e = open_term(text);
    for (const Index<N3> index : {index_a, index_b, index_c, index_a})
      CHECK(cache.occurs(index, e) == occurs(index, e));
  }
}

TEST_CASE("strengthening succeeds exactly when the variables are unused") {
  const Exp<N3> e = open_term("(Lam [x] (App x a))");
  CHECK(show(present(strengthen(e))) == "(Lam [x0] (App x0 #1))");
  CHECK(show(present(strengthen<Language, N1>(e, size_of<N2>))) == "(Lam [x0] (App x0 #0))");
  CHECK_FALSE(strengthen<Language, Z>(e, size_of<N3>));
  CHECK_FALSE(strengthen(open_term("(Lam [x] c)")));
}

}  // namespace test
