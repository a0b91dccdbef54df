#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a context shifts each type to where it is used") {
  const auto context =
      Context<Language, Z>()
          .extend(number(0))
          .extend(var<Language>(innermost<Z>))
          .extend(App<N2>{var<Language>(innermost<Z>.shifted()), var<Language>(innermost<N1>)});
  CHECK(context[index_a] == number<N3>(0));
  CHECK(context[index_b] == open_term("a"));
  CHECK(context[index_c] == open_term("(App a b)"));
}

TEST_CASE("a context grows by a size") {
  const auto one = Context<Language, Z>().extend(number(0), number(7));
  const auto alike = one.extend(size_of<N2>, var<Language>(innermost<Z>));
  CHECK(alike[index_b] == open_term("a"));
  CHECK(alike[index_c] == open_term("a"));
  const auto dependent = one.extend(size_of<N2>, env_of(open_term("a"), open_term("(App a b)")));
  CHECK(dependent[index_a] == number<N3>(0));
  CHECK(dependent[index_b] == open_term("a"));
  CHECK(dependent[index_c] == open_term("(App a b)"));
  CHECK(dependent.definition(index_a) == number<N3>(7));
  CHECK_FALSE(dependent.definition(index_c));
}

TEST_CASE("a context grows by a telescope") {
  const Term<Telescopes, N3> end = Telescopes::End<N3>{};
  const Term<Telescopes, N2> last =
      Telescopes::Declare<N2>{parse("(Split [a b] (App a b))").get<Split>().binder.body(), {{"c"}, end}};
  const Term<Telescopes, N2> equation = Telescopes::Equate<N2>{number<N2>(1), number<N2>(2), last};
  const Term<Telescopes, N1> telescope =
      Telescopes::Declare<N1>{var<Language>(innermost<Z>), {{"b"}, equation}};
  const auto one = Context<Language, Z>().extend(number(0));
  const auto context = one.extend(size_of<N2>, telescope);
  CHECK(context[index_a] == number<N3>(0));
  CHECK(context[index_b] == open_term("a"));
  CHECK(context[index_c] == open_term("(App a b)"));
  CHECK_THROWS_AS(one.extend(size_of<N1>, telescope), std::invalid_argument);

  const std::string innermost_type = with_size(2, [&](auto size) {
    return show(
        one.extend(number<N1>(5)).extend(size, shift<Language>(telescope))[bound_variable<N2>(size, 1)]);
  });
  CHECK(innermost_type == "(App #3 #1)");
}

TEST_CASE("a context shifts each definition to where it is used") {
  const auto context = Context<Language, Z>()
                           .extend(number(0))
                           .extend(number<N1>(1), var<Language>(innermost<Z>))
                           .extend(number<N2>(2));
  CHECK_FALSE(context.definition(index_a));
  CHECK(context.definition(index_b) == open_term("a"));
  CHECK_FALSE(context.definition(index_c));
  CHECK(context[index_b] == number<N3>(1));

  const auto refined = context.define(index_a, open_term("(App c c)"));
  CHECK(refined.definition(index_a) == open_term("(App c c)"));
  CHECK(refined.definition(index_b) == open_term("a"));
  CHECK_FALSE(refined.definition(index_c));
  CHECK(refined.define(index_b, open_term("c")).definition(index_b) == open_term("c"));
  CHECK(refined.define(index_c, open_term("b")).definition(index_a) == open_term("(App c c)"));
  CHECK(refined.extend(number<N3>(3)).definition(index_a.shifted()) == shift(open_term("(App c c)")));
  CHECK_FALSE(context.definition(index_a));
}

}  // namespace test
