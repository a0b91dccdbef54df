#include "lib/examples/pat_by_hand.hpp"
#include "tests/examples/support.hpp"

namespace examples::pat {

namespace {

const char* const pat_any = "({} {})";
std::string pair_pattern(const std::string& a, const std::string& b) { return "({P} {" + a + " " + b + "})"; }
std::string pair_value(const std::string& a, const std::string& b) {
  return "(App (App (Con P) " + a + ") " + b + ")";
}

}  // namespace

TEMPLATE_TEST_CASE("pat: the first branch that fits is taken", "", Pat, PatByHand) {
  const auto result = [](const std::string& value) {
    const auto e = rebound::read<TestType>("(App (Lam [other] (Case (App (Lam [v] v) " + value + ") {" +
                                           pair_pattern("({A} {})", pat_any) + " [x] (App x other) " +
                                           pair_pattern(pair_pattern(pat_any, pat_any), pat_any) +
                                           " [x y z] (Lam [w] (App (App z y) x)) })) (Con O))");
    CHECK(run_steps(e, TestType::step) == TestType::eval(e));
    return show(TestType::eval(e));
  };
  CHECK(result(pair_value("(Con A)", "(Con B)")) == "(App (Con B) (Con O))");
  CHECK(result(pair_value(pair_value("(Con A)", "(Con B)"), "(Con C)")) ==
        "(Lam [x0] (App (App (Con C) (Con B)) (Con A)))");
  CHECK(result("(App (Con P) (Con A))").starts_with("(Case (App (Con P) (Con A))"));
  CHECK(result(pair_value("(Con B)", "(Con B)")).starts_with("(Case"));
}

TEST_CASE("pat: the traversals by hand agree with the derived ones") {
  const std::string both = pair_pattern(pat_any, pat_any);
  const std::array<std::string, 8> bodies{"v",
                                          "(Con v)",
                                          "(Lam [x] x)",
                                          "(Lam [x] (App x v))",
                                          "(Case v {})",
                                          "(Case (Con A) {" + both + " [x y] x})",
                                          "(Case (Con A) {" + both + " [x y] v})",
                                          "(Case (Con A) {({} {}) [x] v})"};
  const auto open = [](const std::string& body) {
    return rebound::read<PatByHand>("(Lam [v] " + body + ")").get<PatByHand::Lam>().binder.body();
  };
  const auto v = rebound::innermost<rebound::Z>;
  for (const std::string& a : bodies) {
    CHECK(PatByHand::occurs(v, open(a)) == occurs(v, open(a)));
    for (const std::string& b : bodies) CHECK(PatByHand::equal(open(a), open(b)) == (a == b));
  }
}

}  // namespace examples::pat
