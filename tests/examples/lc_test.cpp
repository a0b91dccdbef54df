#include "lib/examples/lc.hpp"
#include "lib/examples/hoas.hpp"
#include "lib/examples/scope_check.hpp"
#include "tests/examples/support.hpp"

namespace examples::lc {
namespace {
Exp<rebound::Z> term(const std::string& text) { return rebound::read<Lambda>(text); }
}  // namespace

TEST_CASE("lc: evaluation stops at an abstraction, and normalisation goes on") {
  const auto e = term("(App (Lam [x] (Lam [y] x)) (App (Lam [z] z) (Lam [z] z)))");
  CHECK(eval(e) == term("(Lam [y] (App (Lam [z] z) (Lam [z] z)))"));
  CHECK(run_steps(e, step) == eval(e));
  CHECK(nf(e) == term("(Lam [y] (Lam [z] z))"));
}

TEST_CASE("lc: nothing is captured, and an unused argument may diverge") {
  CHECK(nf(term("(Lam [y] (App (Lam [x] (Lam [y] x)) y))")) == term("(Lam [a] (Lam [b] a))"));
  const std::string omega = "(App (Lam [x] (App x x)) (Lam [x] (App x x)))";
  CHECK(step(term(omega)) == term(omega));
  CHECK(nf(term("(App (Lam [x] (Lam [y] y)) " + omega + ")")) == term("(Lam [y] y)"));
}

TEST_CASE("hoas: two to the power of two is four") {
  using hoas::lam;
  const auto two = lam([](auto f) { return lam([=](auto x) { return f(f(x)); }); });
  CHECK(build(two) == term("(Lam [f] (Lam [x] (App f (App f x))))"));
  CHECK(nf(build(two(two))) == term("(Lam [f] (Lam [x] (App f (App f (App f (App f x))))))"));
}

TEST_CASE("scope_check: the innermost binder of a name wins, and an unbound name is refused") {
  using scope_check::application, scope_check::lambda, scope_check::variable;
  CHECK(resolve(lambda("x", application(lambda("x", variable("x")), variable("x")))) ==
        term("(Lam [a] (App (Lam [b] b) a))"));
  CHECK_THROWS_WITH(resolve(application(lambda("x", variable("x")), variable("x"))), "x is not in scope");
}

}  // namespace examples::lc
