#include "lib/examples/lc_let.hpp"
#include "tests/examples/support.hpp"

namespace examples::lc_let {
namespace {
Exp<rebound::Z> term(const std::string& text) { return rebound::read<Terms>(text); }
}  // namespace

TEST_CASE("lc_let: each definition sees those before it") {
  const auto e = term("(Lam [a] (Let (Define a [x] (Define (App x x) [x] (In (Lam [a] (App x a)))))))");
  CHECK(nf(e) == term("(Lam [a] (Lam [b] (App (App a a) b)))"));
  CHECK(eval(term("(Let (Define (Lam [x] x) [id] (In (Lam [y] id))))")) == term("(Lam [y] (Lam [x] x))"));
}

TEST_CASE("lc_let: a recursive function turns a Scott numeral into repeated application") {
  const auto next = [](const std::string& less) { return "(Lam [z] (Lam [s] (App s " + less + ")))"; };
  const std::string three = next(next(next("(Lam [z] (Lam [s] z))")));
  const std::string repeat = "(Lam [n] (App (App n x) (Lam [less] (App f (App repeat less)))))";
  CHECK(nf(term("(Lam [f] (Lam [x] (LetRec [repeat] (" + repeat + " (App repeat " + three + ")))))")) ==
        term("(Lam [f] (Lam [x] (App f (App f (App f x)))))"));
}

}  // namespace examples::lc_let
