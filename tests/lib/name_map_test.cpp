#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a name map finds the innermost variable of a name, while it is in scope") {
  NameTable<std::string> table;
  table.empty().with("x", [](const auto& outer) {
    outer.with(
        size_of<N2>, [](std::uint32_t i) { return i == 0 ? "x" : "y"; },
        [&](const auto& inner) {
          CHECK(inner.find("x") == index_b);
          CHECK(inner[index_c] == "y");
          CHECK(outer.find("x") == innermost<Z>);
          CHECK_FALSE(outer.find("y"));
          CHECK_THROWS_AS(outer.with("z", [](const auto&) {}), std::logic_error);
        });
    CHECK_FALSE(outer.find("y"));
  });
  CHECK_FALSE(table.empty().find("x"));
}

}  // namespace test
