#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

TEST_CASE("each form of term has its tree") {
  CHECK(term_shape("f Type Refl TRUSTME PRINTME ()") == "(@ f #type #refl #trustme #printme ())");
  CHECK(term_shape("(f a) [b c] ((d))") == "(@ (@ f a) [(@ b c)] d)");
  CHECK(term_shape("\\x [y] _ [_]. x") == "(fun x [y] _ [_] x)");
  CHECK(term_shape("(f a, (b : B))") == "(, (@ f a) (: b B))");
  CHECK(term_shape("(f a : B)") == "(: (@ f a) B)");
  CHECK(term_shape("{x : A | B x}") == "(sigma x A (@ B x))");
  CHECK(term_shape("let x = a = b in let (y, _) = c in d") == "(let x (= a b) (let (, y _) c d))");
  CHECK(term_shape("let x = let y = a in b in c") == "(let x (let y a b) c)");
  CHECK(term_shape("if a then b else c d") == "(if a b (@ c d))");
  CHECK(term_shape("subst a by contra p") == "(subst a (contra p))");
}

TEST_CASE("operators bind in the order application, =, ->, *") {
  CHECK(term_shape("a = b = c") == "(= (= a b) c)");
  CHECK(term_shape("A -> B -> C") == "(pi _ A (pi _ B C))");
  CHECK(term_shape("A * B * C") == "(sigma _ A (sigma _ B C))");
  CHECK(term_shape("f a = b -> C * D -> E") == "(sigma _ (pi _ (= (@ f a) b) C) (pi _ D E))");
}

TEST_CASE("a form that ends in a term reaches as far right as it can") {
  CHECK(term_shape("f \\x. x y -> B") == "(@ f (fun x (pi _ (@ x y) B)))");
  CHECK(term_shape("(x : A) -> B * C") == "(pi x A (sigma _ B C))");
  CHECK(term_shape("f (x : A) -> B") == "(@ f (pi x A B))");
  CHECK(term_shape("((x : A)) -> B") == "(pi _ (: x A) B)");
  CHECK(term_shape("(_ : A) -> B") == "(pi _ A B)");
}

TEST_CASE("square brackets are an argument after a term, and a binder where one starts") {
  CHECK(term_shape("P [x] -> Q") == "(pi _ (@ P [x]) Q)");
  CHECK(term_shape("[P x] -> Q") == "(pi [_] (@ P x) Q)");
  CHECK(term_shape("A -> [x : B] -> [C] -> D") == "(pi _ A (pi [x] B (pi [_] C D)))");
  CHECK(term_shape("P [x : A] -> Q") == "(@ P (pi [x] A Q))");
  CHECK(term_shape("[f] a") == "(@ f a)");
}

TEST_CASE("patterns nest") {
  CHECK(term_shape("case v of C _ [x] (D (y) [E z]) () (p, F q) -> a") ==
        "(case v (| (C _ [x] (D y [(E z)]) () (, p (F q))) a))");
}

TEST_CASE("each form of declaration has its tree") {
  CHECK(declarations_shape("x : A\nx = a = b") == "(x : A) (x = (= a b))");
  CHECK(declarations_shape(
            "data T (A : Type) [n : N] : Type where\n  C\n  D of (x = y) (_ : A) [B] [n = S m]") ==
        "(T data (: A #type) (: [n] N) where (C -) (D (: _ (= x y)) (: _ A) (: [_] B) (= [n] (@ S m))))");
  CHECK(declarations_shape("fail fail x = a") == "(_ fail (_ fail (x = a)))");
}

TEST_CASE("module, import, fail, pcase and λ are names where they cannot be anything else") {
  CHECK(declarations_shape("fail : import\nimport = module\nfail fail = fail") ==
        "(fail : import) (import = module) (_ fail (fail = fail))");
  CHECK(declarations_shape("pcase = \\λ λx. pcase λ") == "(pcase = (fun λ λx (@ pcase λ)))");
}

TEST_CASE("the forms of the implicit dialect are read only there") {
  const std::array<std::pair<std::string, std::string>, 6> forms{{
      {"f _ [x := a]", "(@ f _ [(:= x a)])"},
      {"\\(x y : A) z. x", "(fun x y z :A :A : x)"},
      {"let x : A = a = b in x", "(let x (: (= a b) A) x)"},
      {"[x y : A] -> B", "(pi [x] A (pi [y] A B))"},
      {"(x : A) (y : B) -> _", "(pi x A (pi y B _))"},
      {"case n of { 0 -> a; S 2 -> b }", "(case n (| 0 a) (| (S 2) b))"},
  }};
  for (const auto& [text, tree] : forms) {
    CHECK(module_shape("{-# DIALECT implicit #-} module M where\nt = " + text) == "(t = " + tree + ")");
    CHECK(module_shape("module M where\nt = " + text).starts_with("2:"));
  }
}

TEST_CASE("a module has a header, imports and perhaps a dialect") {
  Parsed parsed(
      "-- first\n{-# DIALECT tutorial #-} {-# OTHER #-}\nmodule M where\nimport A\nimport B\nx = a");
  const named::Module module = parsed.module();
  CHECK(parsed.errors().empty());
  CHECK(module.name.name.text() == "M");
  CHECK(parsed.source->text(module.header) == "module M where");
  CHECK(module.dialect == Dialect::tutorial);
  CHECK(shape(module) == "(import A B) (x = a)");
  CHECK(Parsed("{-#DIALECT rebound#-}module M where").module().dialect == Dialect::rebound);
  CHECK_FALSE(Parsed("module M where").module().dialect.has_value());
}

TEST_CASE("a span covers its term, and the brackets of its parts") {
  Parsed parsed("((f a) [b] = (c, d)) -> let x = y in (z)");
  const auto text = [&](const named::Expr* expr) { return parsed.source->text(expr->span); };
  const named::Expr* whole = parsed.expression();
  REQUIRE(whole != nullptr);
  const auto& pi = std::get<named::Pi>(whole->form);
  const auto& equality = std::get<named::Equality>(pi.domain->form);
  CHECK(text(whole) == parsed.source->text());
  CHECK(text(pi.domain) == "(f a) [b] = (c, d)");
  CHECK(text(equality.left) == "(f a) [b]");
  CHECK(text(equality.right) == "(c, d)");
  CHECK(text(std::get<named::Apply>(equality.left->form).head) == "f a");
  CHECK(text(pi.codomain) == "let x = y in (z)");
}

TEST_CASE("a declaration or a constructor has the comment directly above it") {
  Parsed parsed(R"(-- apart

-- one
-- two
a : A -- trailing
b : B
-- not part of the block
{- a
   block -}
data T : Type where
  -- the first
  C
  D
-- apart

c : C)");
  const auto declarations = parsed.declarations().declarations;
  REQUIRE(declarations.size() == 4);
  CHECK(parsed.source->text(declarations[0].comment) == "-- one\n-- two");
  CHECK(parsed.source->text(declarations[1].comment).empty());
  CHECK(parsed.source->text(declarations[2].comment) == "{- a\n   block -}");
  CHECK(parsed.source->text(declarations[3].comment).empty());
  const auto constructors = std::get<named::Data>(declarations[2].form).constructors;
  CHECK(parsed.source->text(constructors[0].comment) == "-- the first");
  CHECK(parsed.source->text(constructors[1].comment).empty());
}

}  // namespace pi::test
