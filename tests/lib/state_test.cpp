#include "tests/lib/language.hpp"

namespace test {

namespace {
template <class N> using Uses = Vec<int, N>;
}

TEST_CASE("changes to a state outlast the binder under which they were made") {
  State<Family<Uses>, N1> state(Uses<Z>().push(0));
  int own_uses = 0;
  state.local([](Uses<N1> outer) { return std::move(outer).push(0); },
              [](State<Family<Uses>, N2>& inner) {
                inner.get()[innermost<N1>] += 2;
                inner.get()[innermost<Z>.shifted()] += 5;
              },
              [&](Uses<N2> inner) {
                own_uses = inner[innermost<N1>];
                return std::move(inner).pop();
              });
  CHECK(own_uses == 2);
  CHECK(state.get() == Uses<Z>().push(5));
  CHECK(state->size().count() == 1);
}

}  // namespace test
