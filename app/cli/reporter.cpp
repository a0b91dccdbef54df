#include "app/cli/reporter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/cli/json.hpp"
#include "app/render/diagnostic.hpp"
#include "app/render/excerpt.hpp"
#include "syntax/text.hpp"

namespace pi::app {
namespace {

struct AssumptionWords {
  std::string_view key, phrase;
};

AssumptionWords words_for(Assumption::Kind kind) {
  using enum Assumption::Kind;
  switch (kind) {
    case trustme: return {"trustme", "uses TRUSTME"};
    case hole: return {"hole", "has a hole"};
    case undefined: return {"undefined", "is never defined"};
    case may_not_terminate: return {"may_not_terminate", "may not terminate"};
    case not_positive: return {"not_positive", "is not strictly positive"};
    case universe_cycle: return {"universe_cycle", "has no universe levels"};
    default: return {"unverified", "cannot be shown to be safe"};
  }
}

std::string_view name_of(Verdict verdict) {
  return verdict == Verdict::accepted ? "accepted" : verdict == Verdict::rejected ? "rejected" : "no verdict";
}

struct Tally {
  explicit Tally(std::span<const Diagnostic> all) {
    for (const Diagnostic& it : all)
      ++(it.code == Code::hole ? holes : it.severity == Severity::warning ? warnings : errors);
  }

  std::size_t errors = 0;
  std::size_t holes = 0;
  std::size_t warnings = 0;
};

void write_verdict(Stream& stream, const Source& root, std::span<const Diagnostic> all) {
  const Verdict verdict = verdict_of(all);
  std::string line = stream.style().paint(
      verdict == Verdict::accepted ? render::Ink::success : render::Ink::error, name_of(verdict));
  const Tally tally(all);
  for (const auto& [count, noun] :
       {std::pair(tally.errors, "error"), {tally.holes, "hole"}, {tally.warnings, "warning"}}) {
    if (count != 0) line += ", " + render::counted(count, noun);
  }
  const bool needs_gap = !all.empty() && stream.is_terminal();
  stream.write(fmt::format("{}{}: {}\n", needs_gap ? "\n" : "", render::one_line(root.name()), line));
}

}  // namespace

void Reporter::diagnostics(std::span<const Diagnostic> all) {
  constexpr std::size_t most_of_a_severity = 50;
  if (all.empty()) return;
  Stream& stream = format_ == Format::text ? console_.err : console_.out;
  const render::Style style = stream.style();
  std::size_t errors = 0;
  std::size_t warnings = 0;
  std::size_t left_out = 0;
  std::string_view gap;
  for (const Diagnostic& diagnostic : all) {
    const bool may_be_left_out = diagnostic.code != Code::hole && diagnostic.severity != Severity::limit;
    std::size_t& count = diagnostic.severity == Severity::warning ? warnings : errors;
    if (format_ == Format::json) {
      stream.write(json::diagnostic(diagnostic));
    } else if (may_be_left_out && ++count > most_of_a_severity) {
      ++left_out;
    } else if (format_ == Format::classic) {
      stream.write(render::classic_text(diagnostic));
    } else {
      stream.write(std::string(std::exchange(gap, "\n")) + render::text(diagnostic, style));
    }
  }
  if (left_out != 0)
    stream.write(fmt::format("\n... and {} more; `check --format json` lists them all\n", left_out));
}

void Reporter::unreadable(std::string_view file, std::string_view reason) {
  const std::string message = fmt::format("cannot read {}: {}", file, reason);
  if (format_ == Format::json) console_.out.write(json::unreadable(file, message));
  console_.complain(message);
}

void Reporter::module_text(const Module& module, std::string text) {
  if (!text.ends_with('\n')) text += '\n';
  console_.out.write(format_ == Format::json ? json::module_text(module.source->name(), text)
                                             : printable(text));
}

void Reporter::assumptions(const Workspace& workspace, const Module& module) {
  const std::vector<Assumption> all = workspace.assumptions(module);
  for (const auto& [kind, location, declaration] : all) {
    const auto [key, phrase] = words_for(kind);
    console_.out.write(format_ == Format::json ? json::assumption(key, declaration.text(), location)
                                               : fmt::format("{}: `{}` {}\n", render::place(location),
                                                             render::one_line(declaration.text()), phrase));
  }
  if (!all.empty() || format_ == Format::json) return;
  console_.out.write(
      fmt::format("{}: no assumptions{}\n", render::one_line(module.source->name()),
                  workspace.is_safe() ? "" : ", but loops were not looked for: --safe does that"));
}

void Reporter::statistics(const Statistics& statistics) {
  console_.out.write(format_ == Format::json ? json::statistics(statistics) : tabulate(statistics));
}

void Reporter::summary(const Source& root, std::span<const Diagnostic> all) {
  if (format_ == Format::text && console_.err.is_terminal()) write_verdict(console_.err, root, all);
}

void Reporter::verdict(const Source& root, std::span<const Diagnostic> all) {
  if (format_ != Format::json) return write_verdict(console_.out, root, all);
  const Tally tally(all);
  console_.out.write(
      json::verdict(root.name(), name_of(verdict_of(all)), tally.errors, tally.holes, tally.warnings));
}

}  // namespace pi::app
