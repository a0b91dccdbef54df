#include <fmt/core.h>

#include <rebound/stack.hpp>

#include "typecheck/files.hpp"
#include "typecheck/workspace.hpp"

int main(int argc, char** argv) {
  pi::Options options;
  std::string file;
  for (int i = 2; i < argc; ++i) {
    const std::string_view word = argv[i];
    if (word == "-I")
      options.include_folders.emplace_back(argv[++i]);
    else if (word == "--dialect")
      options.dialect =
          std::string_view(argv[++i]) == "tutorial" ? pi::Dialect::tutorial : pi::Dialect::rebound;
    else if (word == "--flat-patterns")
      options.flat_patterns = true;
    else
      file = word;
  }
  options.standard_library = std::filesystem::path(argv[0]).parent_path() / "../stdlib";
  rebound::run_on_deep_stack([&] {
    pi::Workspace workspace(options);
    workspace.check(std::get<0>(pi::read_source(file, options.limits)));
    const auto diagnostics = workspace.take_diagnostics();
    for (const auto& d : diagnostics) {
      const auto at = d.location.source->position(d.location.span.begin);
      fmt::print(stderr, "{}:{}:{}: {}: {}\n", d.location.source->name(), at.line, at.column,
                 d.severity == pi::Severity::warning ? "warning" : "error", d.message);
      if (d.mismatch)
        fmt::print(stderr, "  {}\n  {}\n    {}\n    {}\n", d.mismatch->expected, d.mismatch->found,
                   d.mismatch->expected_part, d.mismatch->found_part);
      if (d.goal) {
        for (const auto& v : d.goal->variables) fmt::print(stderr, "  {} : {} {}\n", v.name, v.type, v.value);
        for (const auto& v : d.goal->learned) fmt::print(stderr, "  {}\n", v);
        fmt::print(stderr, "  |- {}\n  {}\n", d.goal->type, d.goal->reduced);
      }
      for (const auto& hint : d.hints) fmt::print(stderr, "  hint: {}\n", hint);
    }
    const auto verdict = pi::verdict_of(diagnostics);
    std::_Exit(verdict == pi::Verdict::accepted ? 0 : verdict == pi::Verdict::rejected ? 1 : 3);
  });
}
