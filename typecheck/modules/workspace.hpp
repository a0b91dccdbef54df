// Checking a file with all that it imports.
#pragma once

#include "typecheck/findings.hpp"
#include "typecheck/modules/loader.hpp"

namespace pi {

enum class Verdict : std::uint8_t { accepted, rejected, limit_reached };

Verdict verdict_of(std::span<const Diagnostic> diagnostics);

/// One run of the checker, in one dialect. To see changed files, make another: that takes microseconds.
/// Use it, and destroy it, on one thread under `rebound::run_on_deep_stack`.
class Workspace {
 public:
  explicit Workspace(Options options) : loader_(std::move(options)) {}

  /// Checks the root file. Its name is its path, from which its imports are looked for.
  const Module& check(std::shared_ptr<const Source> source) { return loader_.check(std::move(source)); }

  /// What has been reported since the last call: imports first, and each file in order of position.
  std::vector<Diagnostic> take_diagnostics() { return loader_.take_diagnostics(); }

  Dialect dialect() const { return loader_.dialect(); }
  /// Whether square brackets occur: if not, and without holes, the dialects agree.
  bool saw_brackets() const;
  bool is_safe() const { return loader_.options().safe == Options::Safe::always; }
  /// What the module rests on. In a safe run, that includes all that keeps it from being a proof.
  std::vector<Assumption> assumptions(const Module& module) const;
  /// Every module so far, each before those that it imports.
  std::span<const std::unique_ptr<Module>> modules() const { return loader_.modules(); }

  /// For adding to the run, as a `Session` does.
  Loader& loader() { return loader_; }

 private:
  Loader loader_;
};

}  // namespace pi
