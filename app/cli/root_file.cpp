#include "app/cli/root_file.hpp"

#include <fmt/core.h>

#include "app/system/memory_meter.hpp"
#include "typecheck/modules/files.hpp"
#include "typecheck/modules/paths.hpp"

namespace pi::app {

std::variant<std::shared_ptr<const Source>, ExitStatus> read_root(const std::string& file,
                                                                  const Limits& limits, Reporter& reporter) {
  ReadResult read = file == "-" ? read_standard_input(limits) : read_source(file, limits);
  const auto* error = std::get_if<ReadError>(&read);
  if (error == nullptr) return std::get<std::shared_ptr<const Source>>(std::move(read));
  const std::string name = file == "-" ? "<stdin>" : file;
  if (error->kind != ReadError::Kind::too_large) {
    reporter.unreadable(name, error->reason);
    return ExitStatus::bad_usage;
  }
  const Location start{std::make_shared<const Source>(name, "")};
  const Diagnostic refusal{.code = Code::size_limit,
                           .severity = Severity::limit,
                           .location = start,
                           .message = fmt::format("cannot read this file: {}", error->reason)};
  reporter.diagnostics({&refusal, 1});
  return ExitStatus::limit_reached;
}

std::string file_meant_by(const std::string& name) {
  const FileKind found = kind_of_file(name);
  const bool is_file = found != FileKind::missing && found != FileKind::folder;
  return !is_file && kind_of_file(name + ".pi") != FileKind::missing ? name + ".pi" : name;
}

CheckedRoot check_root(std::shared_ptr<const Source> source, const Options& options) {
  CheckedRoot root{std::make_unique<Workspace>(options)};
  root.module = &root.workspace->check(std::move(source));
  root.diagnostics = Findings(root.workspace->take_diagnostics());
  return root;
}

void abandon(CheckedRoot& root) {
  if (is_sanitized) return;
  [[maybe_unused]] const Workspace* left = root.workspace.release();
}

ExitStatus status_of(std::span<const Diagnostic> diagnostics) {
  const Verdict verdict = verdict_of(diagnostics);
  return verdict == Verdict::accepted   ? ExitStatus::accepted
         : verdict == Verdict::rejected ? ExitStatus::rejected
                                        : ExitStatus::limit_reached;
}

bool is_mistake(const Diagnostic& diagnostic) { return gravity_of(diagnostic) >= Gravity::fault; }

}  // namespace pi::app
