// Holds inference against the plain rules, on generated programs.
#include <algorithm>

#include "tests/support/catch.hpp"
#include "tests/trust/polymorphic.hpp"
#include "tests/trust/recursions.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/modules/explicit_form.hpp"

namespace pi::testing {
namespace {

std::vector<Diagnostic> errors_in(Workspace& workspace) {
  std::vector<Diagnostic> errors = workspace.take_diagnostics();
  std::erase_if(errors, [](const Diagnostic& it) { return it.severity == Severity::warning; });
  return errors;
}

void require_plainly_accepted(const std::string& text) {
  Workspace workspace(Mode{Dialect::rebound}.options());
  workspace.check(source_of(text));
  INFO(text);
  REQUIRE(messages_of(errors_in(workspace)).empty());
}

/// The verdicts on a claim inside a subst by its own proof, if `is_assumed_first`, and then outside it.
std::pair<Verdict, Verdict> verdicts_around(const Recursions& program, const Arithmetic& left,
                                            const Arithmetic& right, Mode mode, bool is_assumed_first) {
  const std::string text = fmt::format(
      "{}claim = \\(h : Nat -> Nat) (x y : Nat). let l : Nat = {} in let r : Nat = {} in\n  {}\n  (Refl : l "
      "= r)\n",
      program.declarations, left.text(), right.text(),
      is_assumed_first ? "let inside = \\(p : l = r). (subst Refl by p : (l, Succ l) = (r, Succ r)) in" : "");
  Options options = mode.options();
  options.limits.steps = 300'000;
  Workspace workspace(options);
  workspace.check(source_of(text));
  std::pair verdicts{Verdict::accepted, Verdict::accepted};
  for (const Diagnostic& it : errors_in(workspace)) {
    if (it.severity == Severity::limit) return {Verdict::limit_reached, Verdict::limit_reached};
    if (it.code != Code::not_equal) FAIL(messages_of({&it, 1}) << text);
    (std::cmp_equal(line_of(it.location), std::ranges::count(text, '\n')) ? verdicts.second
                                                                          : verdicts.first) =
        Verdict::rejected;
  }
  return verdicts;
}

}  // namespace

TEST_CASE("what is left out of a right program is found again, or is reported as unsolved") {
  Tally tally;
  for (std::uint32_t seed = 0; seed < scaled(360); ++seed) {
    Polymorphic program(seed, tally);
    const std::string original = program.definition("original", 1);
    require_plainly_accepted(std::string(Polymorphic::prelude) + original);
    const std::string text = std::string(Polymorphic::prelude) + program.definition("erased", 2 + seed % 5);
    INFO("seed " << seed << '\n' << text);
    Workspace workspace(inferring_modes.at(seed % inferring_modes.size()).options());
    const Module& module = workspace.check(source_of(text));
    const std::vector<Diagnostic> errors = errors_in(workspace);
    INFO(messages_of(errors));
    REQUIRE(std::ranges::all_of(errors, [](const Diagnostic& it) { return it.code == Code::unsolved; }));
    ++tally[errors.empty() ? "accepted" : "unsolved"];
    if (!errors.empty()) continue;
    require_plainly_accepted(explicit_form(workspace, module).value_or("") + "\n" + original +
                             "same : erased = original\nsame = Refl\n");
  }
  CHECK(tally["left out"] >= 1000);
  CHECK(tally["accepted"] >= 150);
  CHECK(tally["unsolved"] >= 10);
}

TEST_CASE("nothing that is learned inside a subst changes a verdict outside it") {
  Tally tally;
  for (std::uint32_t seed = 0; seed < scaled(150); ++seed) {
    Recursions program(seed, tally);
    const Arithmetic left = program.open_term();
    const Arithmetic right = seed % 4 == 0 ? program.reduct(left) : program.open_term();
    const Mode mode = inferring_modes.at(seed % inferring_modes.size());
    const Verdict alone = verdicts_around(program, left, right, mode, false).second;
    const auto [inside, after] = verdicts_around(program, left, right, mode, true);
    if (alone == Verdict::limit_reached || after == Verdict::limit_reached) continue;
    INFO("seed " << seed << '\n' << program.declarations << left.text() << " = " << right.text());
    CHECK(after == alone);
    tally["true only inside"] += inside == Verdict::accepted && alone == Verdict::rejected ? 1 : 0;
  }
  CHECK(tally["true only inside"] >= 50);
}

}  // namespace pi::testing
