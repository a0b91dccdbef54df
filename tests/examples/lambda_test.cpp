#include "lib/examples/lambda/parse.hpp"
#include "lib/examples/lambda/reduce.hpp"
#include "lib/examples/lc_random.hpp"
#include "tests/examples/support.hpp"

namespace lambda {
namespace {

/// What `reduce` makes of each term, a line each; or the fault, with its position.
std::string results(std::string_view text, decltype(nf) reduce = nf) try {
  std::string lines;
  for (const Item& item : parse(text)) {
    Budget budget(100'000);
    lines += print(reduce(item.term, budget), budget) + '\n';
  }
  return lines;
} catch (const ParseError& error) {
  return std::to_string(error.position.line) + ':' + std::to_string(error.position.column) + ": " +
         error.what();
}

const char* const omega = R"((\x.x x) (\x.x x))";

}  // namespace

TEST_CASE("lambda: the format") {
  CHECK(results("").empty());
  CHECK(results("-- a comment\n\ntrue -- another\nFalse") == "True\nFalse\n");
  CHECK(results("\xEF\xBB\xBF\\ x . x\r\n\\y'.\\y_2.y' \\z.z y_2\r\n") ==
        "\\x0.x0\n\\x0.\\x1.x0 (\\x2.x2 x1)\n");
  CHECK(results("\\True.True true") == "\\x0.x0 True\n");
  CHECK(results("let\n a = true;\n k = \\x.\n \\y.x; -- constant\n a = k\n a\nin\n a (\n false)\nfalse") ==
        "True\nFalse\n");
  CHECK(results("let a = let b = true in\n b\n; in (let c = a in c)") == "True\n");
}

TEST_CASE("lambda: a fault has a position") {
  CHECK(results("true\n\\x.y") == "2:4: 'y' is not in scope");
  CHECK(results("let a = a in a") == "1:9: 'a' is not in scope");
  CHECK(results("(true\nfalse)") == "1:6: expected ')', found the end of the line");
  CHECK(results("true)") == "1:5: expected the end of the line, found ')'");
  CHECK(results("\\x x") == "1:4: expected '.', found 'x'");
  CHECK(results("\\in.true") == "1:2: expected a name, found 'in'");
  CHECK(results("\\x.") == "1:4: expected a term, found the end of the file");
  CHECK(results("let a = true\n") == "2:1: expected ';' or 'in', found the end of the file");
  CHECK(results("\xCE\xBBx.x") == "1:1: expected a term, found the byte 0xCE");
}

TEST_CASE("lambda: eval leaves arguments alone, and nf finds any normal form") {
  CHECK(results(R"((\x.\y.x) ((\z.z) true))", eval) == "\\x0.(\\x1.x1) True\n");
  CHECK(results(R"((\x.x false) true)", eval) == "True False\n");
  CHECK(results(std::string(R"((\w.\y.y ((\u.y) w)) ()") + omega + ")") == "\\x0.x0 x0\n");
  CHECK_THROWS_AS(results(omega), OutOfSteps);
  CHECK_THROWS_AS(results(omega, eval), OutOfSteps);
}

TEST_CASE("lambda: a result of exponential size is refused") {
  std::string text = "\\f.let a = f";
  for (int i = 0; i < 60; ++i) text += "; a = f a a";
  CHECK_THROWS_AS(results(text + " in a"), OutOfSteps);
  CHECK_THROWS_AS(results("(" + text + " in a) true", eval), OutOfSteps);
  CHECK_THROWS_AS(results("(" + text + " in \\y.a) true", eval), OutOfSteps);
}

TEST_CASE("lambda: too deep a nesting is a fault like any other") {
  std::string fault;
  rebound::run_on_deep_stack([&] { fault = results(std::string(1'000'000, '(')); }, std::size_t{2} << 20);
  CHECK(fault.ends_with(": nested too deeply"));
}

TEST_CASE("lambda: printing parses back, and nf agrees with the example's") {
  int compared = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const auto original =
        examples::lc_random::terms(rebound::size_of<rebound::Z>)(rc::Random(seed), 30).value();
    const Closed term = rebound::read<Terms>(show(original));
    Budget budget(1000);
    REQUIRE(parse(print(term, budget)).front().term == term);
    try {
      const std::string result = show(nf(term, budget));
      REQUIRE(result == show(examples::lc::nf(original)));
      ++compared;
    } catch (const OutOfSteps&) {
      continue;
    }
  }
  CHECK(compared > 250);
}

}  // namespace lambda
