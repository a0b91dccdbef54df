#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

TEST_CASE("items line up, and go on further right") {
  const std::string expected = "(case x (| A (@ f a)) (| B b))";
  CHECK(term_shape("case x of\n  A -> f\n   a\n  B -> b") == expected);
  CHECK(term_shape("case x of A -> f a\n          B -> b") == expected);
  CHECK(term_shape("case x of\n\tA -> f a\n        B -> b") == expected);
  CHECK(term_shape("case x of\n     A -> f a\n-- a comment\n{--} B -> b") == expected);
  CHECK(term_shape("case x of A -> f a; B -> b") == expected);
  CHECK(term_shape("case x of\n  A -> f a;\n  B -> b;") == expected);
}

TEST_CASE("blocks close one at a time") {
  CHECK(term_shape("case x of\n A -> case y of\n  B -> b\n  C -> c\n D -> d") ==
        "(case x (| A (case y (| B b) (| C c))) (| D d))");
  CHECK(term_shape("case x of\n    A -> f\n  a") == "(@ (case x (| A f)) a)");
}

TEST_CASE("a block ends at a token that cannot continue it") {
  const std::string block = "(case x (| A a))";
  CHECK(term_shape("f (case x of A -> a) [case x of A -> a]") == "(@ f " + block + " [" + block + "])");
  CHECK(term_shape("(case x of A -> a, b)") == "(, " + block + " b)");
  CHECK(term_shape("(case x of A -> a : T)") == "(: " + block + " T)");
  CHECK(term_shape("{y : case x of A -> a | case x of A -> a}") == "(sigma y " + block + " " + block + ")");
  CHECK(term_shape("let y = case x of\n  A -> a\n  in y") == "(let y " + block + " y)");
  CHECK(term_shape("if case x of A -> a then case x of A -> a else b") ==
        "(if " + block + " " + block + " b)");
  CHECK(term_shape("subst case x of A -> a by p") == "(subst " + block + " p)");
  CHECK(term_shape("case case x of A -> a of B -> b") == "(case " + block + " (| B b))");
}

TEST_CASE("a block may be empty") {
  CHECK(term_shape("f (case x of) (case y of {})") == "(@ f (case x -) (case y -))");
  CHECK(term_shape("case x of\n  A -> case y of\n  B -> b") == "(case x (| A (case y -)) (| B b))");
  CHECK(declarations_shape("data V : Type where\nf = case v of\ng = a") ==
        "(V data - where -) (f = (case v -)) (g = a)");
}

TEST_CASE("braces replace layout") {
  CHECK(declarations_shape("data T : Type where {\nA;\n    B;\n}\nx = a") ==
        "(T data - where (A -) (B -)) (x = a)");
  CHECK(term_shape("case x of\n    A -> case y of { B ->\n b }\n    C -> c") ==
        "(case x (| A (case y (| B b))) (| C c))");
  CHECK(module_shape("module M where { import A; x :\nT; x = a }") == "(import A) (x : T) (x = a)");
}

TEST_CASE("imports and declarations each choose their column") {
  const std::string expected = "(import A) (x : T) (x = a)";
  CHECK(module_shape("module M where\n  import A\n  x : T\n  x = a") == expected);
  CHECK(module_shape("module M where\n  import A\nx : T\nx = a") == expected);
  CHECK(module_shape("module M where\nimport A\n  x : T\n  x = a") == expected);
  CHECK(module_shape("module M where import A\nx : T; x = a") == expected);
}

}  // namespace pi::test
