#include "syntax/print.hpp"

#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

namespace {

std::string reprinted(const std::string& text, int width = default_width) {
  Parsed parsed(text);
  const named::Expr* expr = parsed.expression();
  return expr != nullptr ? print(*expr, width) : parsed.errors();
}

}  // namespace

TEST_CASE("notation and the parentheses that matter print as written") {
  for (const char* text :
       {"f a [g b] (h c) () 12", "(f a) b", "\\x [y] _. x", "(A -> B) -> [C] -> [x : D] -> (y : E) -> F",
        "A -> (B * C)", "(x : A) -> B * C", "A -> ((x : B) -> C) * D", "(A * B) * C", "{x : A | B x}",
        "a = (b = c)", "(\\x. x) = \\y. y", "((x : A)) -> B", "f ((x : A)) -> B", "(f x : A) -> B",
        "(a, (b : B))", "if a then b else c", "let (x, _) = p in subst x by contra q", "case x of {}",
        "case x of C [y] (D z) (a, b) () -> y"}) {
    CHECK(reprinted(text) == text);
  }
}

TEST_CASE("other parentheses are dropped") {
  CHECK(reprinted("((f (a)) = (b)) -> (B -> (\\x. (x)))") == "f a = b -> B -> \\x. x");
  CHECK(reprinted("(_ : A) -> {_ : B | C}") == "A -> (B * C)");
}

TEST_CASE("lines break to fit the width") {
  CHECK(reprinted("function first second", 21) == "function first second");
  CHECK(reprinted("function first second", 20) == "function first\n  second");
  CHECK(reprinted("自然 自然", 9) == "自然 自然");
  CHECK(reprinted("自然 自然", 8) == "自然\n  自然");
  CHECK(reprinted("if condition then one else other", 20) == "if condition\nthen one\nelse other");
  CHECK(reprinted("let x = one in let y = two in x", 20) == "let x = one in\nlet y = two in\nx");
}

TEST_CASE("a list fills its lines, and does not drift to the right") {
  CHECK(reprinted("C a (C b (C c (C d (C e (C f N)))))", 16) == "C a (C b (C c\n  (C d (C e\n  (C f N)))))");
}

TEST_CASE("branches take a line each, unless one line is asked for") {
  const std::string text = "\\x. case x of { A -> case y of { B -> b; C -> c }; D -> d }";
  CHECK(reprinted(text) == "\\x. case x of\n  A -> case y of\n    B -> b\n    C -> c\n  D -> d");
  CHECK(print_on_one_line(*Parsed(text).expression()) == text);
}

TEST_CASE("a module prints with each signature directly above its definition") {
  const std::string text = R"({-# DIALECT tutorial #-}
module M where

import A
import B

data V (A : Type) : Type where {}

data T (n : N) : Type where
  C
  D of [m : N] (T m) [n = S m]

x : A
x = a

y : B

fail z = b
)";
  CHECK(print(Parsed(text).module()) == text);
}

}  // namespace pi::test
