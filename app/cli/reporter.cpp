#include "app/cli/reporter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/cli/json.hpp"
#include "app/render/diagnostic.hpp"
#include "app/render/excerpt.hpp"
#include "syntax/text.hpp"
#include "typecheck/modules/workspace.hpp"

namespace pi::app {
namespace {

std::string_view key_of(Assumption::Kind kind) {
  return kind == Assumption::Kind::trustme ? "trustme"
         : kind == Assumption::Kind::hole  ? "hole"
                                           : "undefined";
}

std::string_view phrase_for(Assumption::Kind kind) {
  return kind == Assumption::Kind::trustme ? "uses TRUSTME"
         : kind == Assumption::Kind::hole  ? "has a hole"
                                           : "is never defined";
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

void Reporter::assumptions(const Module& module) {
  const std::vector<Assumption> all = assumptions_of(module);
  for (const auto& [kind, location, declaration] : all) {
    console_.out.write(format_ == Format::json
                           ? json::assumption(key_of(kind), declaration.text(), location)
                           : fmt::format("{}: `{}` {}\n", render::place(location),
                                         render::one_line(declaration.text()), phrase_for(kind)));
  }
  if (all.empty() && format_ != Format::json)
    console_.out.write(fmt::format("{}: no assumptions\n", render::one_line(module.source->name())));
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
