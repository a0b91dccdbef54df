#include "lib/examples/dep_match.hpp"
#include "tests/examples/support.hpp"

namespace examples::dep_match {
namespace {
Exp<rebound::Z> term(const std::string& text) { return rebound::read<Terms>(text); }
}  // namespace

TEST_CASE("dep_match: the type of a branch learns the shape of the argument") {
  const auto type_of = [](const std::string& e, const std::string& type) {
    return infer(Context<Z>(), term("(Ann " + e + " " + type + ")"));
  };
  const std::string package = "(Sigma Star [a] a)";
  const std::string first = "(Ann (Match (PPair PVar PVar) [a x] a) (Pi " + package + " [p] Star))";
  const std::string second_type = "(Pi " + package + " [p] (App " + first + " p))";
  CHECK(type_of("(Match (PPair PVar PVar) [a x] x)", second_type) == term(second_type));
  CHECK_THROWS_WITH(type_of("(Match (PPair PVar PVar) [a x] a)", second_type), "the term has another type");

  const std::string nested_type =
      "(Pi (Sigma " + package + " [p] (App " + first + " p)) [q] " + package + ")";
  const std::string nested = "(PPair (PPair (PAnn PVar Star) PVar) PVar)";
  CHECK(type_of("(Match " + nested + " [a x y] (Pair a y))", nested_type) == term(nested_type));
  CHECK_THROWS_WITH(type_of("(Match " + nested + " [a x y] (Pair Star y))", nested_type),
                    "the term has another type");

  const std::string constant = "(Pi Star [a] (Pi Star [b] (Pi (Sigma b [y] a) [p] a)))";
  const auto annotated = [](const std::string& type) {
    return "(Match PVar [a] (Match PVar [b] (Match (PPair PVar (PAnn PVar " + type + ")) [y x] x)))";
  };
  CHECK(type_of(annotated("a"), constant) == term(constant));
  CHECK_THROWS_WITH(type_of(annotated("b"), constant), "the pattern has another type");
  CHECK_THROWS_WITH(type_of("(Match (PPair PVar PVar) [a b] a)", "(Pi Star [a] Star)"),
                    "a pair pattern where no pair is expected");
  CHECK_THROWS_WITH(type_of("(Match PVar [a] a)", "Star"), "a function where none is expected");
}

TEST_CASE("dep_match: matching evaluates as far as the pattern asks") {
  const auto e = term(
      "(App (Match (PPair PVar (PPair PVar PVar)) [a b c] (Pair c a))"
      " (Pair Star (App (Match PVar [x] (Pair Star x)) (Pi Star [y] y))))");
  CHECK(eval(e) == term("(Pair (Pi Star [y] y) Star)"));
  CHECK(run_steps(e, step) == eval(e));
  CHECK(nf(term("(Match PVar [p] (App (Match (PAnn (PPair PVar PVar) p) [a b] (Ann a b)) p))")) ==
        term("(Match PVar [p] (App (Match (PPair PVar PVar) [a b] a) p))"));
  CHECK(eval(term("(App (Match PVar [t] (Match (PAnn PVar t) [x] x)) Star)")) ==
        term("(Match (PAnn PVar Star) [x] x)"));
}

}  // namespace examples::dep_match
