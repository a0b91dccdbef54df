#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("every traversal refuses a term that is too deep for the stack") {
  on_small_stack([] {
    Exp<N3> tall = open_term("a");
    Exp<N3> twin = tall;
    for (int i = 0; i < deep; ++i) {
      tall = App<N3>{tall, number<N3>(0)};
      twin = App<N3>{twin, number<N3>(0)};
    }
    CHECK_THROWS_AS(shift(tall), StackExhausted);
    CHECK_THROWS_AS(alpha_equivalent(tall, twin), StackExhausted);
    CHECK_THROWS_AS(occurs(index_a, tall), StackExhausted);
    CHECK_THROWS_AS(show(tall), StackExhausted);
  });
}

TEST_CASE("what the work throws reaches the caller") {
  CHECK_THROWS_WITH(run_on_deep_stack([] { throw std::runtime_error("lost"); }), "lost");
}

TEST_CASE("calls on a deep stack use their memory again, whichever side frees it") {
  const auto chain = [] {
    Exp<Z> e = number(0);
    for (int i = 0; i < 10'000; ++i) e = App<Z>{e, e};
    return e;
  };
  const auto twice = [&] {
    on_small_stack(chain);
    std::optional<Exp<Z>> kept;
    on_small_stack([&] { kept = chain(); });
  };
  twice();
  const MemoryUse before = memory_use();
  for (int i = 0; i < 20; ++i) twice();
  CHECK(memory_use().allocated > before.allocated + std::size_t{40} * 10'000);
  CHECK(memory_use().held == before.held);
}

}  // namespace test
