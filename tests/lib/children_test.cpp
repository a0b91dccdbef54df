#include "tests/lib/language.hpp"

namespace test {

namespace {
Exp<N> increment(const Exp<N>& e) {
  if (const auto* literal = e.as<Number>()) return number<N>(literal->value + 1);
  return map_children(e, generic<increment>);
}
}  // namespace

TEST_CASE("map_children reaches under binders, into patterns and through telescopes") {
  const auto with = [](const std::string& n) {
    return open_term("(List {a (Typed (" + n + ") [x] (App x " + n + "))} {(Data (Declare " + n +
                     " [y] End) [y] b)})");
  };
  CHECK(generic<increment>(shift(with("(Number 1)"))) == shift(with("(Number 2)")));
}

}  // namespace test
