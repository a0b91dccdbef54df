// Holds conversion to its definition, on generated recursive functions.
#include <algorithm>

#include "tests/support/catch.hpp"
#include "tests/trust/recursions.hpp"
#include "tests/typecheck/checking.hpp"

namespace pi::testing {
namespace {

struct Equation {
  Arithmetic left, right;

  /// With `runs_first`, both sides are shared values whose heads a `case` has already run.
  std::string claim(std::size_t number, bool runs_first) const {
    const std::string proof = runs_first ? "let l = ({0} : Nat) in let r = ({1} : Nat) in let run = (case l "
                                           "of {{ Zero -> case r of {{ Zero -> (); _ "
                                           "-> () }}; _ -> () }} : Unit) in let p = (Refl : l = r) in ()"
                                         : "let p = (Refl : ({0} : Nat) = {1}) in ()";
    return fmt::format("claim{} = (\\h x y. {} : (Nat -> Nat) -> Nat -> Nat -> Unit)\n", number,
                       fmt::format(fmt::runtime(proof), left.text(), right.text()));
  }
};

/// How the claims of a program are written and checked. None of it may change a verdict.
struct Setup {
  Mode mode;
  bool runs_first = false;
  bool is_reversed = false;
};

std::vector<Verdict> verdicts_of(const Recursions& program, const std::vector<Equation>& equations,
                                 Setup setup) {
  const auto place_of = [&](std::size_t i) { return setup.is_reversed ? equations.size() - 1 - i : i; };
  std::string text = program.declarations;
  const auto first_line = static_cast<std::size_t>(std::ranges::count(text, '\n')) + 1;
  for (std::size_t i = 0; i < equations.size(); ++i)
    text += equations[place_of(i)].claim(i, setup.runs_first);
  Options options = setup.mode.options();
  options.limits.steps = 300'000;
  options.limits.stopped_declarations = SIZE_MAX;
  Workspace workspace(options);
  workspace.check(source_of(text));
  std::vector<Verdict> verdicts(equations.size(), Verdict::accepted);
  for (const Diagnostic& it : workspace.take_diagnostics()) {
    if (it.code == Code::unreachable_branch) continue;
    if (line_of(it.location) < first_line || (it.code != Code::not_equal && it.code != Code::step_limit))
      FAIL(messages_of({&it, 1}) << text);
    if (it.mismatch) REQUIRE(it.mismatch->expected != it.mismatch->found);
    verdicts[place_of(line_of(it.location) - first_line)] = verdict_of({&it, 1});
  }
  return verdicts;
}

bool holds_for_small_numbers(const Recursions& program, const Equation& equation) {
  for (std::size_t both = 0; both < 9; ++both) {
    const auto left = program.value(equation.left, both / 3, both % 3);
    const auto right = program.value(equation.right, both / 3, both % 3);
    if (left && right && *left != *right) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("an open term equals each of its own reducts, and they equal each other") {
  Tally tally;
  for (std::uint32_t seed = 0; seed < scaled(120); ++seed) {
    Recursions program(seed, tally);
    std::vector<Equation> equations;
    for (int i = 0; i < 4; ++i) {
      const Arithmetic term = program.open_term();
      equations.push_back({term, program.reduct(term)});
      equations.push_back({program.reduct(term), term});
      equations.push_back({program.reduct(term), program.reduct(term)});
    }
    const Setup setup{all_modes.at(seed % all_modes.size()), program.dice.one_in(2)};
    const std::vector<Verdict> verdicts = verdicts_of(program, equations, setup);
    for (std::size_t i = 0; i < equations.size(); ++i) {
      INFO("seed " << seed << ", " << setup.mode.name() << '\n'
                   << program.declarations << equations[i].claim(i, setup.runs_first));
      CHECK(verdicts[i] == Verdict::accepted);
    }
  }
  for (const char* name : {"under a constructor", "as a scrutinee", "under a let", "behind a projection",
                           "in a branch", "as an argument", "reduction"}) {
    INFO(name);
    CHECK(tally[name] >= 50);
  }
}

TEST_CASE("a verdict is the same in all modes, in any order and with any sharing, and is never too kind") {
  Tally tally;
  for (std::uint32_t seed = 0; seed < scaled(40); ++seed) {
    Recursions program(seed, tally);
    std::vector<Equation> equations;
    for (int i = 0; i < 10; ++i) {
      const Arithmetic term = program.open_term();
      equations.push_back({program.reduct(term), program.reduct(i % 2 == 0 ? term : program.altered(term))});
    }
    std::vector<std::optional<Verdict>> agreed(equations.size());
    for (const Mode mode : all_modes) {
      const Setup setup{mode, program.dice.one_in(2), program.dice.one_in(2)};
      const std::vector<Verdict> verdicts = verdicts_of(program, equations, setup);
      for (std::size_t i = 0; i < equations.size(); ++i) {
        INFO("seed " << seed << ", " << mode.name() << '\n'
                     << program.declarations << equations[i].claim(i, setup.runs_first));
        ++tally[verdicts[i] == Verdict::limit_reached ? "limit"
                : verdicts[i] == Verdict::accepted    ? "equal"
                                                      : "different"];
        if (i % 2 == 0) CHECK(verdicts[i] == Verdict::accepted);
        if (verdicts[i] == Verdict::limit_reached) continue;
        if (verdicts[i] == Verdict::accepted && !agreed[i])
          CHECK(holds_for_small_numbers(program, equations[i]));
        CHECK(verdicts[i] == agreed[i].value_or(verdicts[i]));
        agreed[i] = verdicts[i];
      }
    }
  }
  CHECK(tally["equal"] >= 500);
  CHECK(tally["different"] >= 500);
  // A false claim about `g m (g m a)`, whose difference is wrapped anew in each round, ends at the limit.
  CHECK(tally["limit"] <= tally["different"] / 25);
}

}  // namespace pi::testing
