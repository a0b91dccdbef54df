#include "lib/examples/pts.hpp"
#include "tests/examples/support.hpp"

namespace examples::pts {
namespace {
Exp<rebound::Z> term(const std::string& text) { return rebound::read<Terms>(text); }
}  // namespace

TEST_CASE("pts: functions and pairs are checked against dependent types") {
  const auto accepts = [](const std::string& e, const std::string& type) {
    CHECK(infer(Context<Z>(), term("(Ann " + e + " " + type + ")")) == term(type));
  };
  accepts("(Lam [a] (Lam [x] x))", "(Pi Star [a] (Pi a [x] a))");
  accepts("(Pair Star Star)", "(Sigma Star [a] a)");
  accepts("(Lam [p] (Split p [a x] (Pair a x)))", "(Pi (Sigma Star [a] a) [p] (Sigma Star [a] a))");
  accepts("(Lam [a] (Lam [x] x))", "(Pi Star [a] (Pi (App (Ann (Lam [b] b) (Pi Star [b] Star)) a) [x] a))");
  accepts("(Lam [a] (Lam [p] (Split p [x y] y)))", "(Pi Star [a] (Pi (Sigma Star [b] a) [p] a))");
}

TEST_CASE("pts: ill-typed terms are refused") {
  const auto type_of = [](const std::string& e) { return infer(Context<Z>(), term(e)); };
  CHECK_THROWS_WITH(type_of("(Ann (Lam [a] (Lam [x] a)) (Pi Star [a] (Pi a [x] a)))"),
                    "the term has another type");
  CHECK_THROWS_WITH(
      type_of("(Ann (Lam [a] (Lam [p] (Split p [b y] y))) (Pi Star [a] (Pi (Sigma Star [b] b) [p] a)))"),
      "the term has another type");
  CHECK_THROWS_WITH(type_of("(Pi Star [a] (Pi a [x] x))"), "the term has another type");
  CHECK_THROWS_WITH(type_of("(App Star Star)"), "not a function");
  CHECK_THROWS_WITH(type_of("(Ann (Split Star [x y] x) Star)"), "not a pair");
  CHECK_THROWS_WITH(type_of("(Ann (Pair Star Star) Star)"), "a pair where none is expected");
  CHECK_THROWS_WITH(type_of("(Ann (Lam [x] x) Star)"), "a function where none is expected");
  CHECK_THROWS_WITH(type_of("(Lam [x] x)"), "this needs an annotation");
}

TEST_CASE("pts: evaluation, its steps and normalisation agree") {
  const auto e =
      term("(Split (App (Lam [x] (Pair x (Pi x [y] x))) Star) [a b] (Pair (App (Lam [x] x) b) a))");
  CHECK(eval(e) == term("(Pair (App (Lam [x] x) (Pi Star [y] Star)) Star)"));
  CHECK(run_steps(e, step) == eval(e));
  CHECK(nf(e) == term("(Pair (Pi Star [y] Star) Star)"));
  CHECK(nf(term("(Lam [p] (Split p [a b] (App (Lam [x] x) a)))")) == term("(Lam [p] (Split p [a b] a))"));
}

}  // namespace examples::pts
