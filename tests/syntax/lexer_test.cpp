#include "syntax/lexer.hpp"

#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

namespace {

/// The tokens of a text: names in quotes, and `?` for a mistake.
std::string token_list(const std::string& text) {
  Symbols symbols;
  const Source source("", text);
  std::string list;
  for (const Token& token : lex(source, symbols).tokens) {
    if (token.kind == TokenKind::end) break;
    if (!list.empty()) list += ' ';
    if (token.kind == TokenKind::name) {
      list += '"' + std::string(token.name.text()) + '"';
    } else if (token.kind == TokenKind::numeral) {
      list += source.text(token.span);
    } else {
      list += spelling(token.kind).empty() ? "?" : spelling(token.kind);
    }
  }
  return list;
}

std::uint32_t last_column(const std::string& text) {
  Symbols symbols;
  return lex(Source("", text), symbols).tokens.end()[-2].column;
}

}  // namespace

TEST_CASE("keywords and marks are tokens of their own") {
  const std::string all =
      R"(Type Refl TRUSTME PRINTME data where case of let in if then else subst by contra ( ) [ ] { } -> \ | : , . = ; * _)";
  CHECK(token_list(all) == all);
  CHECK(token_list(R"(\x.(x,_)->y)") == R"(\ "x" . ( "x" , _ ) -> "y")");
  CHECK(token_list("lets in' Types xPRINTME xxPRINTME fail") ==
        R"("lets" "in'" "Types" "xPRINTME" "xxPRINTME" "fail")");
}

TEST_CASE("many short names stay apart") {
  std::string text;
  std::string expected;
  for (int number = 0; number < 4000; ++number) {
    const std::string name = "n" + std::to_string(number % 2000);
    text += name + " of ";
    expected += '"' + name + "\" of ";
  }
  CHECK(token_list(text) + " " == expected);
}

TEST_CASE("names are of any script, and have one spelling") {
  CHECK(token_list("größe α' x₁ 自然 a_1 λ λx ofé") == R"("größe" "α'" "x₁" "自然" "a_1" "λ" "λx" "ofé")");
  CHECK(token_list("cafe\u0301") == "\"caf\u00E9\"");
  CHECK(token_list("in→a\u00A0of") == R"(in -> "a" of)");
  CHECK(token_list("_x ₁ '") == "? ? ?");
}

TEST_CASE("a letter is one column for layout, however it is written") {
  CHECK(last_column("caf\u00E9 x") == 6);
  CHECK(last_column("cafe\u0301 x") == 6);
  CHECK(last_column("\u1112\u1161\u11AB x") == last_column("\uD55C x"));
  CHECK(last_column("自然 → x") == 6);
  CHECK(last_column("{- e\u0301 -} x") == 9);
  CHECK(last_column("é {-\n\t-} x") == 12);
  CHECK(last_column("é\tx") == 9);
}

TEST_CASE("comments nest, hold any bytes, and are kept") {
  const Source source("", "a -- caf\xE9 {-\nb {- {- -} -- \xFF -} c --> d");
  CHECK(token_list(std::string(source.text())) == R"("a" "b" "c")");
  Symbols symbols;
  const std::vector<Span> comments = lex(source, symbols).comments;
  REQUIRE(comments.size() == 3);
  CHECK(source.text(comments[0]) == "-- caf\xE9 {-");
  CHECK(source.text(comments[1]) == "{- {- -} -- \xFF -}");
  CHECK(source.text(comments[2]) == "--> d");
  CHECK(token_list("a {-}") == R"("a" ?)");
}

TEST_CASE("numerals have three bases and never wrap") {
  CHECK(term_shape("f 0 010 0x1F 0XfF 0o17") == "(@ f 0 10 31 255 15)");
  CHECK(term_shape("18446744073709551615") == "18446744073709551615");
  CHECK(term_shape("0xFFFFFFFFFFFFFFFF") == "18446744073709551615");
  CHECK(term_shape("18446744073709551616") ==
        "1:1 bad_numeral: the numeral `18446744073709551616` is too large");
  CHECK(term_shape("0x10000000000000000") ==
        "1:1 bad_numeral: the numeral `0x10000000000000000` is too large");
  CHECK(term_shape("0x") == "1:1 bad_numeral: `0x` is not a numeral");
  CHECK(term_shape("0o18") == "1:1 bad_numeral: `0o18` is not a numeral");
}

TEST_CASE("an entry is incomplete while more text could finish it") {
  for (const char* text :
       {"f =", "f :", "(a", "f [a", "\\x", "\\x.", "A ->", "let x = a", "let x = a in", "if a then b",
        "case x", "case x of", "case x of { A -> a", "subst a", "data T : Type", "a {- b"}) {
    CAPTURE(text);
    CHECK(completeness(Source("", text)) == Completeness::incomplete);
  }
  for (const char* text : {"case x of A -> a", "data T : Type where\n  A of (T)"}) {
    CAPTURE(text);
    CHECK(completeness(Source("", text)) == Completeness::open_block);
  }
  for (const char* text : {"", "-- (", "f = \\x. x", "if a then b else c", "(case x of A -> a)",
                           "case x of {}", "import Nat", "a) (", "(a ]", "(a ? "}) {
    CAPTURE(text);
    CHECK(completeness(Source("", text)) == Completeness::complete);
  }
}

}  // namespace pi::test
