#include <rebound/equality.hpp>

#include "lib/examples/lambda/parse.hpp"
#include "lib/examples/lambda/reduce.hpp"
#include "tests/fuzz/targets.hpp"

namespace pi::fuzz {
namespace {

void require_round_trip(const lambda::Closed& term, lambda::Budget& budget) {
  const std::string printed = lambda::print(term, budget);
  const std::vector<lambda::Item> items = lambda::parse(printed);
  require(items.size() == 1 && items.front().term == term, "a printed term parses back", printed);
}

void reduce_both_ways(const lambda::Closed& term) {
  constexpr std::uint64_t steps = 5000;
  lambda::Budget budget(steps);
  try {
    require_round_trip(term, budget);
    const lambda::Closed normal = lambda::nf(term, budget);
    require_round_trip(normal, budget);
    require(lambda::nf(lambda::eval(term, budget), budget) == normal, "evaluation keeps the normal form");
  } catch (const lambda::OutOfSteps&) {
    return;  // the term need not have a normal form
  }
}

}  // namespace

void parse_lam(std::string_view input) {
  std::vector<lambda::Item> items;
  try {
    items = lambda::parse(input);
  } catch (const lambda::ParseError& error) {
    require(error.position.line > 0 && error.position.column > 0, "an error has a place", error.what());
  }
  for (const lambda::Item& item : items) reduce_both_ways(item.term);
}

}  // namespace pi::fuzz
