#include "tests/lib/language.hpp"

namespace test {
namespace {

template <class N> struct Nil {};
template <class N> struct Cell;
struct Streams : Syntax<Var, Nil, Cell> {};
template <class N> using Stream = Term<Streams, N>;
template <class N> struct Cell {
  int head;
  LazyField<Streams, N> tail;
};

Stream<Z> counting_from(int first) {
  const auto rest = [first](const auto&, const auto&) { return counting_from(first + 1); };
  return Cell<Z>{first, lazy_field(suspend(rest, Env<Streams, Z, Z>::empty(), Stream<Z>(Nil<Z>{})))};
}

}  // namespace

TEST_CASE("a lazy field may be endless") {
  Stream<Z> stream = counting_from(0);
  for (int i = 0; i < 5; ++i) stream = stream.get<Cell>().tail.body();
  CHECK(stream.get<Cell>().head == 5);
}

TEST_CASE("a lazy field is computed once for all its copies, and not by a substitution") {
  int calls = 0;
  const auto count = [&](const auto&, const Stream<N1>& e) { return ++calls, e; };
  const Stream<N1> x = var<Streams>(innermost<Z>);
  const Stream<N1> cell = Cell<N1>{0, lazy_field(suspend(count, Env<Streams, N1, N1>::identity(), x))};
  const Stream<N2> shifted = shift(cell);
  const Stream<Z> closed = substitute(env_of(Stream<Z>(Nil<Z>{})), cell);
  CHECK(calls == 0);
  CHECK(closed.get<Cell>().tail.body().is<Nil>());
  CHECK((shifted.get<Cell>().tail.body() == shift(x)));
  CHECK((cell == Stream<N1>(Cell<N1>{0, x})));
  CHECK(calls == 1);
}

}  // namespace test
