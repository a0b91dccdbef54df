#include "tests/fuzz/diagnostics.hpp"
#include "typecheck/modules/explicit_form.hpp"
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
  void solved(const Solved& unknown) override {
    require_inside_source(unknown.location, "an unknown");
    unknown.describe();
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
                  .recheck = true,
                  .limits = {.steps = 10'000,
                             .memory = 256 * mebibyte,
                             .nesting = 500,
                             .calls_before_compiling = calls_before_compiling}};
  // Each unknown name is looked for in the whole library, which would take most of the fuzzer's time.
  if (input.find("import") != std::string_view::npos)
    options.standard_library = PI_FORALL_SOURCE_DIR "/stdlib";
  return options;
}

void require_explicit_form(Workspace& workspace, const Module& module, Options options) {
  const std::optional<std::string> text = explicit_form(workspace, module);
  if (!text) return;
  options.dialect.reset();
  Workspace plain(options);
  plain.check(std::make_shared<const Source>(file_name, *text));
  require(verdict_of(plain.take_diagnostics()) != Verdict::rejected,
          "the explicit form of an accepted file is accepted");
}

Outcome check(std::string_view input, const Options& options) {
  Workspace workspace(options);
  const Module& module = workspace.check(std::make_shared<const Source>(file_name, std::string(input)));
  const std::vector<Diagnostic> diagnostics = workspace.take_diagnostics();
  require_well_formed(diagnostics);
  require(std::ranges::count(diagnostics, Code::kernel_refusal, &Diagnostic::code) == 0,
          "the kernel confirms what is accepted");
  const bool has_hole = input.find("PRINTME") != std::string_view::npos;
  const Outcome outcome{verdict_of(diagnostics), workspace.saw_brackets() || has_hole};
  if (module.infers && outcome.verdict == Verdict::accepted && options.observer == nullptr)
    require_explicit_form(workspace, module, options);
  if (options.observer != nullptr) explore(workspace, module);
  return outcome;
}

}  // namespace

void check_pi(std::string_view input) {
  const Outcome rebound = check(input, options_for(input, Dialect::rebound, compile_never));
  const Outcome tutorial = check(input, options_for(input, Dialect::tutorial, compile_never));
  require(rebound.depends_on_dialect || tutorial.depends_on_dialect || agree(rebound, tutorial),
          "the dialects agree on a file without brackets");

  const Outcome implicit = check(input, options_for(input, Dialect::implicit, compile_never));

  // One dialect is enough for the slowest run. The input chooses it, so that a finding can be repeated.
  const std::array outcomes{rebound, tutorial, implicit};
  const std::size_t chosen = input.size() % outcomes.size();
  Options options = options_for(input, static_cast<Dialect>(chosen), compile_at_once);
  Hovering hovering;
  options.observer = &hovering;
  require(agree(check(input, options), outcomes.at(chosen)),
          "neither compiling nor an editor's questions change the verdict");

  options.safe = Options::Safe::always;
  options.recheck = false;
  const Verdict safely = check(input, options).verdict;
  require(safely != Verdict::accepted || outcomes.at(chosen).verdict != Verdict::rejected,
          "what is safe is accepted without the flag too");
}

}  // namespace pi::fuzz
