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

TEST_CASE("a name that many variables have hidden comes back") {
  NameTable<std::string> table;
  const auto all_x = [](std::uint32_t) { return "x"; };
  const auto distance_of_x = [](const auto& names) {
    const auto found = names.find("x");
    return found ? found->distance() : UINT32_MAX;
  };
  for (const std::size_t outer_count : {2U, 12U, 13U, 30U}) {
    with_size(outer_count, [&](auto size) {
      table.empty().with(
          size, [](std::uint32_t i) { return i == 0 ? "x" : "y"; },
          [&](const auto& outer) {
            with_size(20, [&](auto more) {
              outer.with(more, all_x, [&](const auto& inner) { CHECK(distance_of_x(inner) == 0); });
            });
            with_size(20, [&](auto more) {
              outer.with(
                  more, [](std::uint32_t) { return "z"; },
                  [&](const auto& inner) { CHECK(distance_of_x(inner) == outer_count + 19); });
            });
          });
    });
  }
}

}  // namespace test
