#include "lib/examples/linear.hpp"
#include "tests/examples/support.hpp"

namespace examples::linear {
namespace {
Exp<rebound::Z> term(const std::string& text) { return rebound::read<Terms>(text); }
}  // namespace

TEST_CASE("linear: each variable is used exactly once") {
  CHECK(show(type_of(term("(Lam (Tensor One (Lolli One One)) [p] (Split p [x f] (Pair f x)))"))) ==
        "(Lolli (Tensor One (Lolli One One)) (Tensor (Lolli One One) One))");
  CHECK(show(type_of(term("(App (Lam One [x] (Lam One [y] (Then x y))) Unit)"))) == "(Lolli One One)");
  CHECK_THROWS_WITH(type_of(term("(Lam One [x] Unit)")), "a variable is never used");
  CHECK_THROWS_WITH(type_of(term("(Lam (Tensor One One) [p] (Split p [x y] y))")),
                    "a variable is never used");
  CHECK_THROWS_WITH(type_of(term("(Lam One [x] (Pair x x))")), "a variable is used twice");
  CHECK_THROWS_WITH(type_of(term("(Lam One [x] (Pair (Lam One [y] (Then x y)) x))")),
                    "a variable is used twice");
}

TEST_CASE("linear: ill-typed terms are refused") {
  CHECK_THROWS_WITH(type_of(term("(App Unit Unit)")), "not a function");
  CHECK_THROWS_WITH(type_of(term("(App (Lam One [x] x) (Pair Unit Unit))")), "the argument has another type");
  CHECK_THROWS_WITH(type_of(term("(Split Unit [x y] (Pair x y))")), "not a pair");
  CHECK_THROWS_WITH(type_of(term("(Then (Lam One [x] x) Unit)")), "not a unit");
}

}  // namespace examples::linear
