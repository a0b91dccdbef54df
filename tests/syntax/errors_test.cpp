#include <random>

#include "syntax/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

namespace {

std::string only_hint(const std::string& text) {
  Parsed parsed(text);
  parsed.declarations();
  REQUIRE(parsed.diagnostics.size() == 1);
  REQUIRE(parsed.diagnostics[0].hints.size() == 1);
  return parsed.diagnostics[0].hints[0];
}

}  // namespace

TEST_CASE("an error says what was expected and what was found") {
  CHECK(term_shape("") == "1:1 parse_error: expected a term, found the end of the input");
  CHECK(term_shape("a ->  \n") == "1:5 parse_error: expected a term, found the end of the input");
  CHECK(term_shape("(a]") == "1:3 parse_error: expected `)`, found `]`");
  CHECK(term_shape("a)") == "1:2 parse_error: expected the end of the term, found `)`");
  CHECK(term_shape("\\. a") == "1:2 parse_error: expected a name, found `.`");
  CHECK(term_shape("if a else b") == "1:6 parse_error: expected `then`, found `else`");
  CHECK(term_shape("[x : A] b") == "1:9 parse_error: expected `->`, found `b`");
  CHECK(term_shape("case n of 0 -> a") == "1:11 parse_error: expected a pattern, found `0`");
  CHECK(term_shape("case n of { A -> a )") == "1:20 parse_error: expected `;` or `}`, found `)`");
  CHECK(term_shape("case b of\n  A ->\n  a") == "3:3 parse_error: expected a term, found `a`");
  CHECK(declarations_shape("f x = x") == "1:3 parse_error: expected `:` or `=`, found `x`");
  CHECK(declarations_shape("x = a\n)") == "2:1 parse_error: expected a declaration, found `)`");
  CHECK(declarations_shape("data T : Type where\n  C of (A ->)") ==
        "2:13 parse_error: expected a term, found `)`");
  CHECK(declarations_shape("data T : Type where\n  C of (,)") ==
        "2:9 parse_error: expected a term, found `,`");
  CHECK(declarations_shape("data T : Type where\n  C of (x : ,)") ==
        "2:13 parse_error: expected a term, found `,`");
}

TEST_CASE("habits from other languages get a hint") {
  CHECK(only_hint("f x = x") == "parameters go right of the `=`, as in `f = \\x y. e`");
  CHECK(only_hint("f :: A") == "a type follows a single `:`");
  CHECK(only_hint("f = \\x -> x") == "a function is written `\\x y. e`, and its type goes in a signature");
  CHECK(only_hint("f = \\by. a") == "`by` is a keyword");
  CHECK(only_hint("f = \\x.\nx") == "to continue the line above, indent this one beyond column 1");
  CHECK(only_hint("x : A\n y : B") == "declarations all start in the same column");
  CHECK(only_hint("f = pcase p of (x, y) -> x") == "write `let (x, y) = e in ...`");
}

TEST_CASE("a character that does not belong is named, and never shown raw") {
  CHECK(term_shape("A × B") == "1:3 bad_character: unexpected character `×` (U+00D7)");
  CHECK(term_shape("a + b") == "1:3 bad_character: unexpected character `+`");
  CHECK(term_shape("a \x1B[0m") == "1:3 bad_character: unexpected control character U+001B");
  CHECK(term_shape(std::string("a b\0c", 5)) == "1:4 bad_character: unexpected control character U+0000");
  CHECK(term_shape("a\u200B") == "1:2 bad_character: unexpected zero-width character U+200B");
  CHECK(term_shape("caf\xE9") == "1:4 bad_encoding: the byte 0xE9 is not UTF-8");
  CHECK(term_shape("\\_x. a") == "1:2 bad_character: the name `_x` does not start with a letter");
  CHECK(term_shape("a -}") == "1:3 bad_character: this `-}` closes no comment");
  CHECK(term_shape("a {- {- -}\n") == "1:3 unclosed_comment: this comment is never closed");
}

TEST_CASE("a pasted lambda and the old pcase are recognised") {
  for (const char* text : {"f (λx. x)", "f (λ x [y] _ . x)", "f (λ(x : A). x)"}) {
    CHECK(term_shape(text) == "1:4 bad_character: `λ` (U+03BB) is a letter, and does not start a function");
  }
  CHECK(term_shape("\\p. pcase p of (x, y) -> x") ==
        "1:5 old_spelling: `pcase` is no longer part of the language");
}

TEST_CASE("a file that is no module gets one error") {
  CHECK(module_shape("") == "1:1 missing_header: the file is empty");
  CHECK(module_shape("-- soon\n") == "1:1 missing_header: the file has only comments");
  CHECK(module_shape("\nx : A\nx = a") == "2:1 missing_header: the module header is missing");
  CHECK(module_shape("Module M where\nx : A") == "1:1 missing_header: the module header is missing");
  CHECK(module_shape("\u200Bmodule M where\nx : A") ==
        "1:1 bad_character: unexpected zero-width character U+200B");
  CHECK(module_shape("module M\nx : A") ==
        "1:9 parse_error: expected `where`, found the end of the declaration");
  CHECK(module_shape("module A.B where\nx : A") == "1:9 parse_error: expected `where`, found `.`");
  CHECK(module_shape("module where\nx : A") == "1:8 parse_error: expected the module's name, found `where`");
  CHECK(module_shape(std::string("\177ELF\2\1\0\0\nx\n(\n", 13)) ==
        "1:1 bad_encoding: this is a binary file, not pi-forall text");
}

TEST_CASE("pragmas and imports have their places") {
  CHECK(module_shape("{-# DIALECT latin #-} module M where") == "1:1 bad_pragma: unknown dialect");
  CHECK(module_shape("module M where {-# DIALECT tutorial #-}") ==
        "1:16 bad_pragma: the DIALECT pragma comes too late");
  CHECK(module_shape("{-# DIALECT rebound #-}\n{-# DIALECT tutorial #-} module M where") ==
        "2:1 bad_pragma: this pragma contradicts an earlier one");
  CHECK(declarations_shape("x = a\nimport A") ==
        "2:1 parse_error: an import must come before all declarations");
  CHECK(declarations_shape("import A (x)\nx = a") ==
        "1:10 parse_error: expected the end of the import, found `(`");
  CHECK(declarations_shape("import\nx = a") ==
        "1:7 parse_error: expected a module's name, found the end of the declaration");
  CHECK(declarations_shape(" x : A\nx = a\ny = b") ==
        "2:1 parse_error: this line starts further left than the declarations above it");
}

TEST_CASE("one run reports every broken declaration, and keeps what each would declare") {
  Parsed parsed(R"(a : (A -> B

a = ok
b = case x of { A -> a
c : C
data T : Type where
  One of (T
  Two
d x = ?
fail e = )
f = ok)");
  const named::Module module = parsed.declarations();
  CHECK(parsed.errors() == R"(1:12 parse_error: expected `)`, found the end of the declaration
4:23 parse_error: expected `;` or `}`, found the end of the declaration
8:3 parse_error: expected `)`, found `Two`
9:3 parse_error: expected `:` or `=`, found `x`
10:10 parse_error: expected a term, found `)`)");
  CHECK(shape(module) ==
        "(a broken signature) (a = ok) (b broken definition) (c : C) (T broken data One Two) "
        "(d broken definition) (_ broken) (f = ok)");
  CHECK(parsed.diagnostics[0].labels.at(0).location.span == Span{4, 5});
}

TEST_CASE("an unclosed brace does not take the next declaration with it") {
  for (const char* next : {"c : C", "c = d", "fail c = d", "data T : Type where"}) {
    CAPTURE(next);
    Parsed parsed(std::string("b = case x of { A -> a;\n") + next);
    CHECK(shape(parsed.declarations()) == "(b broken definition) " + declarations_shape(next));
    CHECK(parsed.errors() == "1:24 parse_error: expected `}`, found the end of the declaration");
  }
}

TEST_CASE("any sequence of tokens ends in a tree or in clean messages") {
  const std::vector<std::string> pieces{
      "x",         "C",    "1",    "Type",  "data", "where",  "case", "of",     "let",    "in",
      "if",        "then", "else", "subst", "by",   "contra", "fail", "import", "module", "(",
      ")",         "[",    "]",    "{",     "}",    "->",     "\\",   "|",      ":",      ",",
      ".",         "=",    ";",    "*",     "_",    "\n",     "\n  ", "\nx =",  "\nx :",  "\ndata T",
      "case x of", "λ",    "\x1B", "\xFF",  "{-",   "-}",     "--",   "0x"};
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string text = round % 4 == 0 ? "" : "module M where ";
    for (auto count = random() % 16; count > 0; --count) text += pieces[random() % pieces.size()] + " ";
    CAPTURE(text);
    Parsed parsed(text);
    const std::string tree = shape(parsed.module());
    if (parsed.diagnostics.empty()) REQUIRE(tree.find("broken") == std::string::npos);
    parsed.expression();
    for (const Diagnostic& diagnostic : parsed.diagnostics) {
      REQUIRE(diagnostic.message == printable(diagnostic.message));
      REQUIRE(diagnostic.message.find("boost") ==
              std::string::npos);  // the type name of an undescribed parser
      REQUIRE(diagnostic.location.span.begin <= diagnostic.location.span.end);
      REQUIRE(diagnostic.location.span.end <= text.size());
    }
  }
}

}  // namespace pi::test
