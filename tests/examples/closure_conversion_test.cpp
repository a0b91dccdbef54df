#include "lib/examples/closure_conversion.hpp"
#include "tests/examples/support.hpp"

namespace examples::closure_conversion {

TEST_CASE("closure_conversion: a closure captures its free variables and no others") {
  const auto e = rebound::read<Terms>("(Let (Number 1) [a] (Let (Number 2) [b] (Lam [x] (Minus x a))))");
  CHECK(convert(e) == rebound::read<Terms>("(Let (Number 1) [a] (Let (Number 2) [b]"
                                           " (Closure (Code (1) [c x] (Minus x c)) {a})))"));
}

TEST_CASE("closure_conversion: nested lambdas keep their meaning") {
  const auto e = rebound::read<Terms>(
      "(Let (Number 100) [a] (Let (Lam [x] (Lam [y] (Let (Minus a x) [d] (Lam [z] (Minus (Minus d y) z)))))"
      " [f] (App (App (App f (Number 20)) (Number 3)) (Minus a (Number 99)))))");
  const Exp<Z> converted = convert(e);
  CHECK(show(converted).find("Lam") == std::string::npos);
  CHECK(show(eval(e)) == "(Number 76)");
  CHECK(show(eval(converted)) == "(Number 76)");
}

}  // namespace examples::closure_conversion
