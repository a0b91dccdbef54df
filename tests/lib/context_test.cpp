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

}  // namespace test
