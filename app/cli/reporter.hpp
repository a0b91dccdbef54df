// All that a check tells, in the format asked for and on the right stream.
#pragma once

#include <span>

#include "app/cli/command_line.hpp"
#include "app/cli/statistics.hpp"
#include "typecheck/modules/workspace.hpp"

namespace pi::app {

class Reporter {
 public:
  Reporter(Console& console, Format format) : console_(console), format_(format) {}

  /// As text, a flood is cut short; holes and limits are always shown.
  void diagnostics(std::span<const Diagnostic> all);
  void unreadable(std::string_view file, std::string_view reason);
  void module_text(const Module& module, std::string text);
  void assumptions(const Workspace& workspace, const Module& module);
  void statistics(const Statistics& statistics);

  /// A line with the verdict, for a person at a terminal only.
  void summary(const Source& root, std::span<const Diagnostic> all);
  /// The same line on standard output, wherever that goes.
  void verdict(const Source& root, std::span<const Diagnostic> all);

 private:
  Console& console_;
  Format format_;
};

}  // namespace pi::app
