#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a closure pairs a body with values for its variables") {
  const auto value = [](const auto& env, auto term) { return env[term.template as<Var>()->index]; };
  const auto env = ValueEnv<int, Z>().cons(1).cons(2).cons(3);
  const Exp<N3> constant = open_term("(Lam [x] b)");
  const Exp<N3> second = open_term("(Many (3) [x y z] y)");
  CHECK(close(constant.as<Lam>()->binder, env, 4).open(value) == 2);
  CHECK(close_with(second.as<Many>()->binder, env, [](std::uint32_t i) {
          return 10 + static_cast<int>(i);
        }).open(value) == 11);
}

}  // namespace test
