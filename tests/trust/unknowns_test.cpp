// Holds the solving of unknowns against what is true, on generated programs.
#include "tests/trust/unknowns.hpp"

#include "tests/support/catch.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/modules/explicit_form.hpp"

namespace pi::testing {
namespace {

/// It keeps its pragma only if it relies on an equation on a stuck term.
void require_explicit_form_accepted(Workspace& workspace, const Module& module, Mode mode) {
  const std::string text = explicit_form(workspace, module).value_or("");
  Options options = mode.options();
  options.dialect.reset();
  Workspace plain(options);
  plain.check(source_of(text));
  const std::vector<Diagnostic> diagnostics = plain.take_diagnostics();
  INFO(text << messages_of(diagnostics));
  REQUIRE(verdict_of(diagnostics) == Verdict::accepted);
}

}  // namespace

TEST_CASE("no unknown proves a false claim, and what is accepted is accepted with its unknowns written out") {
  Tally tally;
  for (std::uint32_t seed = 0; seed < scaled(1200); ++seed) {
    const Unknowns program(seed, tally);
    const Mode mode = inferring_modes.at(seed % inferring_modes.size());
    Workspace workspace(mode.options());
    const Module& module = workspace.check(source_of(program.text()));
    const std::vector<Diagnostic> diagnostics = workspace.take_diagnostics();
    INFO("seed " << seed << '\n' << program.text() << messages_of(diagnostics));
    if (!program.is_true()) {
      REQUIRE(verdict_of(diagnostics) == Verdict::rejected);
      ++tally["false"];
    } else if (verdict_of(diagnostics) == Verdict::accepted) {
      require_explicit_form_accepted(workspace, module, mode);
      ++tally["accepted"];
    }
  }
  CHECK(tally["false"] >= 500);
  CHECK(tally["accepted"] >= 300);
  for (const char* feature :
       {"under a lambda", "under a let", "subst across types", "sides of equations", "stuck head",
        "stuck scrutinee", "repeated variable", "waiting type", "waiting term", "from a branch",
        "costly scrutinee", "costly scrutinee that is needed", "solved late"}) {
    INFO(feature);
    CHECK(tally[feature] >= 50);
  }
}

}  // namespace pi::testing
