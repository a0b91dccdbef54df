#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("what is shown reads back") {
  const std::string text = "(Lam [x0] (List {(Number -3) (Many (0) [] x0)} {(Typed (x0) [x1] x1)}))";
  CHECK(show(parse(text)) == text);
  CHECK(parse("(Lam [name] name)").as<Lam>()->binder.pattern().name == "name");
}

TEST_CASE("bad text is refused with its offset") {
  CHECK_THROWS_WITH(parse("(Lam [x] y)"),
                    "at offset 9: 'y' is neither a variable in scope nor a constructor of this shape");
  CHECK_THROWS_WITH(parse("(Many (2) [x] x)"), "at offset 12: expected a word");
  CHECK_THROWS_WITH(parse("(Number 1x)"), "at offset 8: expected a number");
  CHECK_THROWS_WITH(parse("(Number 1) x"), "at offset 11: expected the end");
  for (const char* text : {"", "(", "App", "(Var 0)", "(List {", "(Number 1", "(Number 99999999999)"}) {
    CHECK_THROWS_AS(parse(text), ReadError);
  }
}

}  // namespace test
