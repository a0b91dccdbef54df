#include "tests/fuzz/diagnostics.hpp"
#include "typecheck/workspace.hpp"

namespace pi::fuzz {
namespace {

struct Outcome {
  Verdict verdict;
  bool depends_on_dialect;
};

Outcome check_in(Dialect dialect, std::string_view input) {
  Options options{.dialect = dialect, .limits = {.steps = 10'000, .memory = 256 * mebibyte, .nesting = 500}};
  // Each unknown name is looked for in the whole library, which would take most of the fuzzer's time.
  if (input.find("import") != std::string_view::npos)
    options.standard_library = PI_FORALL_SOURCE_DIR "/stdlib";
  Workspace workspace(options);
  workspace.check(std::make_shared<const Source>("Fuzz.pi", std::string(input)));
  const std::vector<Diagnostic> diagnostics = workspace.take_diagnostics();
  require_well_formed(diagnostics);
  const Verdict verdict = verdict_of(diagnostics);
  const bool has_hole = input.find("PRINTME") != std::string_view::npos;
  return {verdict, workspace.saw_brackets() || has_hole || verdict == Verdict::limit_reached};
}

}  // namespace

void check_pi(std::string_view input) {
  const Outcome first = check_in(Dialect::rebound, input);
  const Outcome second = check_in(Dialect::tutorial, input);
  require(first.depends_on_dialect || second.depends_on_dialect || first.verdict == second.verdict,
          "the dialects agree on a file without brackets");
}

}  // namespace pi::fuzz
