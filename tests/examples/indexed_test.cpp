#include "lib/examples/indexed.hpp"
#include "tests/examples/support.hpp"

namespace examples::indexed {
namespace {

/// The scope of a branch for a constructor with these fields, of a datatype with the parameters i and j.
std::string scope_of(const std::string& fields) {
  const auto declaration = rebound::read<Declarations>(
      "(Constructor (Next (Fields 2 (Con Nat {})) [i j] End) [i j] " + fields + ")");
  const auto scope = branch_scope(declaration.get<Constructor>());
  return scope ? show(*scope) : "impossible";
}

}  // namespace

TEST_CASE("indexed: equations refine the fields after them") {
  CHECK(scope_of(
            "(Next (Equal i (Con Succ {j})) [] (Next (Fields 1 (Con Nat {})) [m]"
            " (Next (Equal (Con Succ {(Con Succ {m})}) i) [] (Next (Fields 1 (Con Vec {i j})) [v] End))))") ==
        "(Next (Fields 2 (Con Nat {})) [x0 x1] (Next (Fields 1 (Con Nat {})) [x2]"
        " (Next (Fields 1 (Con Vec {(Con Succ {(Con Succ {x2})}) (Con Succ {x2})})) [x3] End)))");
}

TEST_CASE("indexed: a clash or a cycle makes a branch impossible") {
  CHECK(scope_of("(Next (Equal i (Con Zero {})) [] (Next (Equal i (Con Succ {j})) [] End))") == "impossible");
  CHECK(scope_of("(Next (Equal i j) [] (Next (Equal j (Con Succ {i})) [] End))") == "impossible");
  CHECK(scope_of("(Next (Equal i j) [] (Next (Equal j i) [] End))") ==
        "(Next (Fields 2 (Con Nat {})) [x0 x1] End)");
}

}  // namespace examples::indexed
