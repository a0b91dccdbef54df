#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("curry binds the innermost variables one at a time, and leaves the others free") {
  const auto lambda = []<class M>(std::uint32_t position, Exp<S<M>> inner) {
    return Exp<M>(Lam<M>{{{position == 0 ? "outer" : "inner"}, std::move(inner)}});
  };
  const Exp<N3> body = open_term("(App (App a b) c)");
  const Exp<N1> curried = curry<N1>(size_of<N2>, body, lambda);
  const Exp<Z> closed = parse("(Lam [a] (Lam [x] (Lam [y] (App (App a x) y))))");
  CHECK(curried == closed.get<Lam>().binder.body());
  CHECK(curried.get<Lam>().binder.pattern().name == "outer");
  CHECK(curry<N3>(size_of<Z>, body, lambda).identity() == body.identity());
}

TEST_CASE("a term is unique until something else holds it") {
  const Exp<Z> number = Number<Z>{1};
  CHECK(number.is_unique());
  const Exp<Z> holder = App<Z>{number, Number<Z>{2}};
  CHECK_FALSE(number.is_unique());
  CHECK(holder.get<App>().argument.is_unique());
}

}  // namespace test
