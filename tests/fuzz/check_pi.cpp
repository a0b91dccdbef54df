#include "tests/fuzz/diagnostics.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::fuzz {
namespace {

constexpr const char* file_name = "Fuzz.pi";

constexpr std::uint32_t compile_at_once = 0;
constexpr std::uint32_t compile_never = UINT32_MAX;

struct Outcome {
  Verdict verdict;
  bool depends_on_dialect;
};

bool agree(const Outcome& one, const Outcome& other) {
  return one.verdict == other.verdict || one.verdict == Verdict::limit_reached ||
         other.verdict == Verdict::limit_reached;
}

/// Asks about every name, as an editor may.
struct Hovering : Observer {
  bool wants_occurrences(const Source& source) override { return source.name() == file_name; }
  void occurrence(const Occurrence& name) override {
    require_inside_source(name.location, "an occurrence");
    if (name.describe) name.describe();
    if (name.locals) name.locals();
  }
};

/// Does with a module, accepted or not, what the REPL and an editor may do.
void explore(Workspace& workspace, const Module& module) {
  constexpr std::size_t most_nodes = 100;
  Session session(workspace, &module);
  const auto evaluate = [&](Symbol name, const Hole* hole) {
    session.evaluate(std::make_shared<const Source>("<entry>", std::string(name.text())), Unfolding::all,
                     most_nodes, hole);
  };
  for (const Hole& hole : module.holes) {
    session.introduce(hole);
    for (const Local& variable : hole.locals) {
      session.split(hole, variable);
      evaluate(variable.binder.name, &hole);
    }
  }
  for (const Entity* entity : module.exports) evaluate(entity->name, nullptr);
  require_well_formed(workspace.take_diagnostics());
}

Options options_for(std::string_view input, Dialect dialect, std::uint32_t calls_before_compiling) {
  Options options{.dialect = dialect,
                  .limits = {.steps = 10'000,
                             .memory = 256 * mebibyte,
                             .nesting = 500,
                             .calls_before_compiling = calls_before_compiling}};
  // Each unknown name is looked for in the whole library, which would take most of the fuzzer's time.
  if (input.find("import") != std::string_view::npos)
    options.standard_library = PI_FORALL_SOURCE_DIR "/stdlib";
  return options;
}

Outcome check(std::string_view input, const Options& options) {
  Workspace workspace(options);
  const Module& module = workspace.check(std::make_shared<const Source>(file_name, std::string(input)));
  const std::vector<Diagnostic> diagnostics = workspace.take_diagnostics();
  require_well_formed(diagnostics);
  const bool has_hole = input.find("PRINTME") != std::string_view::npos;
  const Outcome outcome{verdict_of(diagnostics), workspace.saw_brackets() || has_hole};
  if (options.observer != nullptr) explore(workspace, module);
  return outcome;
}

}  // namespace

void check_pi(std::string_view input) {
  const Outcome rebound = check(input, options_for(input, Dialect::rebound, compile_never));
  const Outcome tutorial = check(input, options_for(input, Dialect::tutorial, compile_never));
  require(rebound.depends_on_dialect || tutorial.depends_on_dialect || agree(rebound, tutorial),
          "the dialects agree on a file without brackets");

  // One dialect is enough for the slowest run. The input chooses it, so that a finding can be repeated.
  const bool is_odd = input.size() % 2 == 1;
  Options options = options_for(input, is_odd ? Dialect::tutorial : Dialect::rebound, compile_at_once);
  Hovering hovering;
  options.observer = &hovering;
  require(agree(check(input, options), is_odd ? tutorial : rebound),
          "neither compiling nor an editor's questions change the verdict");
}

}  // namespace pi::fuzz
