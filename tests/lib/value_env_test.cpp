#include "tests/lib/language.hpp"

namespace test {

namespace {
/// Adds frames of two entries, each of which is its own level, and then looks all of them up.
int misplaced(const ValueEnv<std::uint32_t, N>& env, Size<N> size, int frames) {
  if (frames > 0) {
    const auto inner = env.append(size_of<N2>, [&](std::uint32_t i) { return size.count() + i; });
    return generic<misplaced>(inner, size.next().next(), frames - 1);
  }
  int wrong = 0;
  for (std::uint32_t i = 0; i < size.count(); ++i)
    wrong += env[present(index_at(size, i))] == size.count() - 1 - i ? 0 : 1;
  return wrong;
}
}  // namespace

TEST_CASE("a value environment finds near and far entries") {
  const auto env = ValueEnv<int, Z>().cons(1).append(
      size_of<N2>, [](std::uint32_t i) { return 10 + static_cast<int>(i); });
  CHECK(env[index_a] == 1);
  CHECK(env.to_vector() == std::vector{1, 10, 11});
  CHECK(generic<misplaced>(ValueEnv<std::uint32_t, Z>(), size_of<Z>, 1000) == 0);
}

TEST_CASE("entries that were made are released if a later one throws") {
  const auto entry = std::make_shared<int>();
  const auto make = [&](std::uint32_t i) { return i < 2 ? entry : throw std::runtime_error("third"); };
  const ValueEnv<std::shared_ptr<int>, Z> empty;
  CHECK_THROWS_WITH(empty.append(size_of<N3>, make), "third");
  CHECK(entry.use_count() == 1);
}

}  // namespace test
