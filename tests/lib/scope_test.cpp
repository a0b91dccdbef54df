#include "tests/lib/language.hpp"

namespace test {

static_assert(std::is_same_v<Plus<N2, N>, S<S<N>>> && std::is_same_v<Plus<N, Z>, N>);
static_assert(std::is_same_v<Plus<Plus<abstract::P, M>, N>, Plus<abstract::P, Plus<M, N>>>);
static_assert(std::is_same_v<Outer<N3>, N2> && std::is_same_v<Rescoped<Exp<Z>, N>, Exp<N>>);

TEST_CASE("an index moves under binders and out again") {
  CHECK(innermost<Z>.shifted(size_of<N2>) == index_a);
  CHECK(unshifted(index_b) == innermost<N1>);
  CHECK_FALSE(unshifted(index_c));
}

TEST_CASE("a size bounds the indices that it gives") {
  with_size(5, [](auto size) {
    CHECK((size + size_of<N2>).next().count() == 8);
    CHECK(present(index_at(size, 4)).distance() == 4);
    CHECK_FALSE(index_at(size, 5));
  });
}

TEST_CASE("a level is the same variable at every depth") {
  const Level second = Level::after(size_of<N1>);
  CHECK(second == Level().next());
  CHECK(second.in(size_of<N2>) == innermost<N1>);
  CHECK(second.in(size_of<N3>) == index_b);
  CHECK_FALSE(second.in(size_of<N1>));
}

}  // namespace test
