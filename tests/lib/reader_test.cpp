#include "tests/lib/language.hpp"

namespace test {

namespace {
template <class N> using Labels = ValueEnv<char, N>;
}

TEST_CASE("local changes a reader's scope for one call") {
  const Reader<Family<Labels>, N1> reader(Labels<Z>().cons('a'));
  const auto inside =
      reader.local([](const Labels<N1>& labels) { return labels.cons('b'); },
                   [](const Reader<Family<Labels>, N2>& inner) { return inner->to_vector(); });
  CHECK(inside == std::vector{'a', 'b'});
  CHECK(reader.ask().to_vector() == std::vector{'a'});
}

}  // namespace test
