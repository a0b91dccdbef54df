// Reading and checking a file that the user names.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "app/cli/reporter.hpp"
#include "typecheck/modules/workspace.hpp"

namespace pi::app {

/// `-` is standard input. A failure is reported, and gives the status to exit with.
std::variant<std::shared_ptr<const Source>, ExitStatus> read_root(const std::string& file,
                                                                  const Limits& limits, Reporter& reporter);

/// `Name.pi` if there is such a file and no file `Name`; otherwise `name` itself.
std::string file_meant_by(const std::string& name);

struct CheckedRoot {
  std::unique_ptr<Workspace> workspace;
  const Module* module = nullptr;
  Findings diagnostics;
};

CheckedRoot check_root(std::shared_ptr<const Source> source, const Options& options);

/// Leaves the workspace to the end of the process, which frees it in no time.
void abandon(CheckedRoot& root);

ExitStatus status_of(std::span<const Diagnostic> diagnostics);

/// Whether it is an error or a limit. A hole is not: it is there on purpose.
bool is_mistake(const Diagnostic& diagnostic);

}  // namespace pi::app
