// Checking a file with all that it imports.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>
#include <optional>

#include "typecheck/modules/module.hpp"
#include "typecheck/options.hpp"

namespace pi {

struct Checker;

enum class Verdict : std::uint8_t { accepted, rejected, limit_reached };

Verdict verdict_of(std::span<const Diagnostic> diagnostics);

/// One run of the checker, in one dialect. To see changed files, make another: that takes microseconds.
/// Use it, and destroy it, on one thread under `rebound::run_on_deep_stack`.
class Workspace {
 public:
  explicit Workspace(Options options);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  /// Checks the root file. Its name is its path, from which its imports are looked for.
  const Module& check(std::shared_ptr<const Source> source);

  /// What has been reported since the last call: imports first, and each file in order of position.
  std::vector<Diagnostic> take_diagnostics();

  Dialect dialect() const;
  /// Whether square brackets occur: if not, and without holes, the dialects agree.
  bool saw_brackets() const;
  /// Every module so far, each before those that it imports.
  std::span<const std::unique_ptr<Module>> modules() const { return modules_; }
  const Module& built_ins() { return start(std::nullopt), *built_ins_; }

  // For `Session`.
  Checker& checker();
  Module& new_module(std::shared_ptr<const Source> source);
  void import(Module& importer, std::span<const Binder> names);
  /// Makes `module` the one that the checker works in, on text from `source`.
  void enter(Module& module, std::shared_ptr<const Source> source);
  /// Completes and orders the diagnostics from the `first` on, which are of `module`.
  void finish_diagnostics(const Module& module, std::size_t first);

 private:
  void start(std::optional<Dialect> from_pragma);
  void check_built_ins();
  void check_module(Module& module, std::vector<Diagnostic> parse_errors);
  std::vector<Diagnostic> parse(Module& module);
  const Module* load(Module& importer, const Binder& name);
  const Module* load_file(Module& importer, const Binder& name, const std::filesystem::path& path,
                          bool& is_found);
  void report_cycle(const Module& importer, const Binder& name, const Module& imported);

  Options options_;
  Symbols symbols_;
  std::vector<Diagnostic> diagnostics_;
  std::unique_ptr<Module> built_ins_;
  std::vector<std::unique_ptr<Module>> modules_;
  std::vector<const Module*> being_checked_;
  boost::unordered_flat_map<std::string, const Module*> by_identity_;
  std::unique_ptr<Checker> checker_;
};

}  // namespace pi
