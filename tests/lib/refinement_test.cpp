#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a refinement forgets at the end of an extent, unless it is kept") {
  Refinement<int> refinement;
  const Level x;
  {
    const Refinement<int>::Extent outer(refinement);
    {
      Refinement<int>::Extent kept(refinement);
      refinement.learn(x, 1);
      kept.keep();
      refinement.learn(x.next(), 2);
    }
    CHECK(*refinement.find(x) == 1);
    CHECK(refinement.find(x.next()) == nullptr);
  }
  CHECK(refinement.empty());
  CHECK(refinement.version() == 4);
}

}  // namespace test
