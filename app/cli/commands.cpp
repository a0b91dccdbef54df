// The commands that check files and end.
#include "app/cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <optional>

#include "app/cli/dialects.hpp"
#include "app/cli/root_file.hpp"
#include "app/cli/watcher.hpp"
#include "app/render/excerpt.hpp"
#include "syntax/print.hpp"
#include "syntax/text.hpp"
#include "typecheck/modules/explicit_form.hpp"
#include "typecheck/modules/pragma_hint.hpp"
#include "typecheck/modules/session.hpp"
#include "typecheck/safety/safety.hpp"

namespace pi::app {
namespace {

class CheckRun {
 public:
  CheckRun(const Invocation& invocation, Console& console)
      : invocation_(invocation), console_(console), reporter_(console, invocation.format) {}

  ExitStatus check(const std::string& file) {
    std::optional<Stopwatch> stopwatch;
    if (invocation_.wants_statistics) stopwatch.emplace();
    const auto read = read_root(file, invocation_.options.limits, reporter_);
    if (const auto* failure = std::get_if<ExitStatus>(&read)) return *failure;

    Watcher watcher(console_.err, stopwatch ? &*stopwatch : nullptr);
    Options options = invocation_.options;
    if (watcher.has_work()) options.observer = &watcher;
    const auto& source = std::get<std::shared_ptr<const Source>>(read);
    const bool tries_both =
        invocation_.command == Command::classic && !options.dialect && !invocation_.has_default_dialect;
    CheckedRoot root = tries_both ? check_in_either_dialect(source, options) : check_root(source, options);
    const Statistics statistics = stopwatch ? stopwatch->finish() : Statistics();
    watcher.rest();

    Watcher second_watcher(console_.err);
    options.observer = &second_watcher;
    if (status_of(root.diagnostics) == ExitStatus::rejected && !tries_both) {
      suggest_dialect(root, options);
      suggest_dialect_for_holes(root, options);
    }
    if (tries_both && !root.module->tree.dialect)
      suggest_inference(*root.workspace, *root.module, options, root.diagnostics);
    second_watcher.rest();
    const std::optional<std::string> text =
        status_of(root.diagnostics) == ExitStatus::accepted ? text_to_print(root) : std::nullopt;

    const ExitStatus status = status_of(root.diagnostics);
    reporter_.diagnostics(not_yet_shown(root.diagnostics));
    if (text) reporter_.module_text(*root.module, *text);
    // What a file with an error rests on is not known: part of it was not checked.
    const auto hides_something = [](const Diagnostic& it) {
      return is_mistake(it) && !is_about_safety(it.code);
    };
    if (invocation_.wants_assumptions && std::ranges::none_of(root.diagnostics, hides_something))
      reporter_.assumptions(*root.workspace, *root.module);
    if (stopwatch) reporter_.statistics(statistics);
    if (invocation_.wants_verdict) {
      reporter_.verdict(*source, root.diagnostics);
    } else {
      reporter_.summary(*source, root.diagnostics);
    }
    if (&file == &invocation_.files.back()) abandon(root);
    return status;
  }

 private:
  std::optional<std::string> text_to_print(CheckedRoot& root) const {
    if (!invocation_.wants_explicit_form)
      return invocation_.wants_module ? std::optional(print(root.module->tree)) : std::nullopt;
    std::optional<std::string> text = explicit_form(*root.workspace, *root.module);
    for (Diagnostic& it : root.workspace->take_diagnostics()) root.diagnostics.add(std::move(it));
    return text;
  }

  /// A module that several of the files import has its errors shown once.
  std::vector<Diagnostic> not_yet_shown(const Findings& all) {
    if (invocation_.files.size() == 1) return {all.begin(), all.end()};
    std::vector<Diagnostic> fresh;
    std::vector<std::string> keys;
    for (const Diagnostic& diagnostic : all) {
      const auto& [source, span] = diagnostic.location;
      std::string key =
          fmt::format("{}:{}:{}", std::filesystem::path(source->name()).lexically_normal().string(),
                      span.begin, diagnostic.message);
      if (shown_.contains(key)) continue;
      fresh.push_back(diagnostic);
      keys.push_back(std::move(key));
    }
    shown_.insert(keys.begin(), keys.end());
    return fresh;
  }

  const Invocation& invocation_;
  Console& console_;
  Reporter reporter_;
  boost::unordered_flat_set<std::string> shown_;
};

}  // namespace

ExitStatus run_check(const Invocation& invocation, Console& console) {
  CheckRun run(invocation, console);
  ExitStatus worst = ExitStatus::accepted;
  for (const std::string& file : invocation.files) worst = std::max(worst, run.check(file));
  return worst;
}

ExitStatus run_classic(Invocation invocation, Console& console) {
  invocation.files.front() = file_meant_by(invocation.files.front());
  invocation.options.main_folder = std::filesystem::path(invocation.files.front()).parent_path();
  return std::min(run_check(invocation, console), ExitStatus::rejected);
}

ExitStatus run_eval(const Invocation& invocation, Console& console) {
  Reporter reporter(console, Format::text);
  const auto read = read_root(invocation.files.front(), invocation.options.limits, reporter);
  if (const auto* failure = std::get_if<ExitStatus>(&read)) return *failure;
  Watcher watcher(console.err);
  Options options = invocation.options;
  options.observer = &watcher;
  CheckedRoot root = check_root(std::get<std::shared_ptr<const Source>>(read), options);
  suggest_dialect(root, options);
  suggest_dialect_for_holes(root, options);
  watcher.rest();
  reporter.diagnostics(root.diagnostics);
  if (const ExitStatus status = status_of(root.diagnostics); status != ExitStatus::accepted) return status;

  const auto answer =
      Session(*root.workspace, root.module)
          .evaluate(std::make_shared<const Source>("<expression>", invocation.expression), Unfolding::all);
  watcher.rest();
  const std::vector<Diagnostic> diagnostics = root.workspace->take_diagnostics();
  reporter.diagnostics(diagnostics);
  if (answer) console.out.write(printable(answer->value) + '\n');
  abandon(root);
  return status_of(diagnostics);
}

}  // namespace pi::app
