#include <rebound/stack.hpp>

#include "syntax/print.hpp"
#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

namespace {

constexpr std::size_t small_stack = std::size_t{2} << 20;

std::string wrapped(std::string_view before, std::size_t depth, std::string_view after) {
  return repeated(before, depth) + "x" + repeated(after, depth);
}

void check_refused_for_nesting(const Parsed& parsed) {
  REQUIRE(parsed.diagnostics.size() == 1);
  const Diagnostic& diagnostic = parsed.diagnostics[0];
  CHECK(diagnostic.code == Code::nesting_limit);
  CHECK(diagnostic.severity == Severity::limit);
  CHECK(diagnostic.hints.at(0).find("--max-nesting") != std::string::npos);
}

}  // namespace

TEST_CASE("nesting is allowed up to the limit and no further") {
  const std::vector<std::pair<std::string_view, std::string_view>> forms{
      {"(", ")"},     {"f [", "]"}, {"S (", ")"}, {"\\x. ", ""},       {"let x = a in ", ""},
      {"A -> ", ""},  {"A * ", ""}, {"a = ", ""}, {"(x : A) -> ", ""}, {"case x of A -> ", ""},
      {"contra ", ""}};
  for (const auto& form : forms) {
    CAPTURE(form.first);
    CHECK(Parsed(wrapped(form.first, 20, form.second), 20).expression() != nullptr);
    Parsed deeper(wrapped(form.first, 21, form.second), 20);
    CHECK(deeper.expression() == nullptr);
    check_refused_for_nesting(deeper);
  }
}

TEST_CASE("patterns and fail count as nesting, and breadth does not") {
  for (const std::string& text :
       {"f = case x of " + wrapped("S (", 21, ")") + " -> a", repeated("fail ", 21) + "x = a"}) {
    Parsed parsed(text, 20);
    parsed.declarations();
    check_refused_for_nesting(parsed);
  }
  Parsed broad(
      repeated("f = g" + repeated(" (a -> b)", 50) + "\n", 50) + "data T : Type where C of ((( () )))", 2);
  broad.declarations();
  CHECK(broad.errors().empty());
}

TEST_CASE("a million parentheses are refused without recursion, and the next declaration is read") {
  Parsed parsed("a = " + wrapped("(", 1'000'000, ")") + "\nb = c");
  named::Module module;
  rebound::run_on_deep_stack([&] { module = parsed.declarations(); }, small_stack);
  check_refused_for_nesting(parsed);
  CHECK(parsed.diagnostics[0].message == "nested more than 200000 levels deep");
  CHECK(shape(module) == "(a broken definition) (b = c)");
}

TEST_CASE("running out of stack is a limit too") {
  Parsed parsed(wrapped("(", 100'000, ")"));
  rebound::run_on_deep_stack([&] { parsed.expression(); }, small_stack);
  check_refused_for_nesting(parsed);
  CHECK(parsed.diagnostics[0].message == "nested too deeply for the stack");
}

TEST_CASE("long chains are parsed and printed on a small stack") {
  for (const char* link : {"let x = a in ", "A -> "}) {
    const std::string text = wrapped(link, 100'000, "");
    Parsed parsed(text);
    std::string printed;
    rebound::run_on_deep_stack(
        [&] {
          if (const named::Expr* expr = parsed.expression()) printed = print_on_one_line(*expr);
        },
        small_stack);
    CHECK((printed == text));
  }
}

TEST_CASE("deep terms print in linear space and parse back") {
  for (const std::string& text :
       {wrapped("Succ (Pred (", 5'000, "))"), wrapped("case x of { A -> a; B -> ", 10'000, "}")}) {
    Parsed parsed(text);
    const named::Expr* expr = parsed.expression();
    REQUIRE(expr != nullptr);
    const std::string printed = print(*expr);
    CHECK(printed.size() < 20 * text.size());
    Parsed again(printed);
    const named::Expr* reread = again.expression();
    REQUIRE(reread != nullptr);
    CHECK((print_on_one_line(*reread) == print_on_one_line(*expr)));
    CHECK_THROWS_AS(rebound::run_on_deep_stack([&] { print(*expr); }, small_stack), rebound::StackExhausted);
  }
}

TEST_CASE("a chain of one constructor prints on a small stack") {
  Parsed parsed(wrapped("Succ (", 10'000, ")"));
  const named::Expr* expr = parsed.expression();
  REQUIRE(expr != nullptr);
  std::string printed;
  rebound::run_on_deep_stack([&] { printed = print(*expr); }, small_stack);
  Parsed again(printed);
  const named::Expr* reread = again.expression();
  REQUIRE(reread != nullptr);
  CHECK((print_on_one_line(*reread) ==
         wrapped("Succ (", 9'999, ")").replace(6 * std::size_t{9'999}, 1, "Succ x")));
}

}  // namespace pi::test
