#include "tests/lib/language.hpp"

namespace test {

namespace {
struct Counted {
  std::uint32_t references;
  int* destroyed;
  Shared<Counted> next;

  ~Counted() { ++*destroyed; }
  friend void destroy(Counted* counted) { destroy_flat<delete_pooled<Counted>>(counted); }
};
}  // namespace

TEST_CASE("a long chain is freed with its last reference, on a small stack") {
  on_small_stack([] {
    int destroyed = 0;
    Shared<Counted> chain;
    for (int i = 0; i < deep; ++i)
      chain = Shared<Counted>::adopt(make_pooled<Counted>(1U, &destroyed, chain));
    Shared<Counted> copy = chain;
    CHECK_FALSE(copy.is_unique());
    chain = {};
    CHECK(destroyed == 0);
    copy = {};
    CHECK(destroyed == deep);
  });
}

TEST_CASE("freed memory is used again") {
  deallocate(allocate(64), 64);
  const MemoryUse before = memory_use();
  for (int i = 0; i < deep; ++i) deallocate(allocate(64), 64);
  CHECK(memory_use().held == before.held);
  CHECK(memory_use().allocated == before.allocated + std::size_t{64} * deep);
}

}  // namespace test
