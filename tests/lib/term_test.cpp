#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a term shows its constructor") {
  const Exp<Z> e = App<Z>{number(1), number(2)};
  CHECK(e.form() == form_of<Language, App>);
  CHECK(e.as<Lam>() == nullptr);
  CHECK(e.as<App>()->argument.as<Number>()->value == 2);
  CHECK(e.match([](const App<Z>&) { return 1; }, [](const auto&) { return 2; }) == 1);
}

TEST_CASE("weakening a closed term copies nothing") {
  const Exp<Z> closed = parse("(Lam [x] x)");
  CHECK(weaken<N3>(closed).identity() == closed.identity());
}

TEST_CASE("a term can be replaced by its own child") {
  Exp<Z> e = App<Z>{number(1), number(2)};
  e = e.as<App>()->argument;
  CHECK(e == number(2));
}

}  // namespace test
