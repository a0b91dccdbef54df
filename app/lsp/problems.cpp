#include "app/lsp/problems.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/render/diagnostic.hpp"
#include "typecheck/modules/pragma_hint.hpp"

namespace pi::lsp {
namespace {

/// Turns the diagnostics of one check into the problems of its root.
class ProblemList {
 public:
  /// If a full check comes `next`, running out of steps is no verdict.
  ProblemList(const Project& project, const Module& root, Document::Due next)
      : project_(project), root_(root), positions_(project.positions(*root.source)), next_(next) {}

  void add_own(const Diagnostic& diagnostic) {
    Problem problem{positions_.range(diagnostic.location.span), level_of(diagnostic), diagnostic.code,
                    is_unfinished(diagnostic) ? "still being checked: this takes long, and may never end"
                                              : render::explanation(diagnostic)};
    for (const Label& label : diagnostic.labels) relate(problem, label.location, label.text);
    problems_.push_back(std::move(problem));
  }

  /// One problem at each import that leads to errors, with those as its related places.
  void add_imported(std::span<const Diagnostic> diagnostics) {
    constexpr std::size_t most_related = 20;
    for (const Binder& name : root_.tree.imports) {
      const std::set<const Source*> sources = reached_from(imported_as(root_, name.name.text()));
      std::vector<const Diagnostic*> errors;
      for (const Diagnostic& it : diagnostics) {
        if (it.severity != Severity::warning && sources.contains(it.location.source.get()))
          errors.push_back(&it);
      }
      if (errors.empty()) continue;
      std::ranges::stable_partition(errors, [&](const Diagnostic* it) { return !is_unfinished(*it); });
      const Diagnostic& first = *errors.front();
      Problem problem{positions_.range(name.span), level_of(first), first.code,
                      summary(first, errors.size() - 1)};
      errors.resize(std::min(errors.size(), most_related));
      for (const Diagnostic* error : errors) relate(problem, error->location, headline(*error));
      problems_.push_back(std::move(problem));
    }
  }

  /// A file that is not accepted never looks clean, even if no import leads to what is wrong.
  std::vector<Problem> take(const Findings& all) {
    const auto is_warning = [](const Problem& it) { return it.level == Problem::Level::warning; };
    const auto error =
        std::ranges::find_if(all, [](const Diagnostic& it) { return gravity_of(it) != Gravity::none; });
    if (error != all.end() && std::ranges::all_of(problems_, is_warning))
      problems_.push_back(
          {positions_.range(root_.tree.header), level_of(*error), error->code, summary(*error, 0)});
    return std::move(problems_);
  }

 private:
  bool is_unfinished(const Diagnostic& diagnostic) const {
    return diagnostic.code == Code::step_limit && next_ == Document::Due::full_check;
  }

  Problem::Level level_of(const Diagnostic& diagnostic) const {
    if (is_unfinished(diagnostic)) return Problem::Level::information;
    return diagnostic.severity == Severity::warning ? Problem::Level::warning : Problem::Level::error;
  }

  std::string headline(const Diagnostic& diagnostic) const {
    return is_unfinished(diagnostic) ? "still being checked" : diagnostic.message;
  }

  std::string summary(const Diagnostic& first, std::size_t others) const {
    const Source& source = *first.location.source;
    return fmt::format("in {}, line {}: {}{}", std::filesystem::path(source.name()).filename().string(),
                       source.position(first.location.span.begin).line, headline(first),
                       others == 0 ? "" : fmt::format(" (and {} more)", others));
  }

  static std::set<const Source*> reached_from(const Module* first) {
    std::set<const Source*> sources;
    for (std::vector<const Module*> pending{first}; !pending.empty();) {
      const Module* module = pending.back();
      pending.pop_back();
      if (module != nullptr && sources.insert(module->source.get()).second)
        pending.insert(pending.end(), module->imports.begin(), module->imports.end());
    }
    return sources;
  }

  void relate(Problem& problem, const Location& location, std::string message) const {
    if (auto place = project_.place(location))
      problem.related.push_back({std::move(*place), std::move(message)});
  }

  const Project& project_;
  const Module& root_;
  Positions positions_;
  Document::Due next_;
  std::vector<Problem> problems_;
};

}  // namespace

void find_problems(const Project& project, Document& document, const ShouldGoOn& should_go_on,
                   const Publish& publish) {
  Options options =
      document.due == Document::Due::quick_check ? project.quick_options() : project.full_options();
  const bool has_all_steps = options.limits.steps == project.full_options().limits.steps;
  Interruptible observer(should_go_on);
  options.observer = &observer;
  std::set<FileId> consulted;
  options.unsaved = [&, read = options.unsaved](const std::filesystem::path& path) {
    consulted.insert(file_id(path));
    return read(path);
  };

  Workspace workspace(options);
  const Module& root = workspace.check(document.source);
  Findings diagnostics(workspace.take_diagnostics());
  suggest_inference(workspace, root, options, diagnostics);
  observer.finish();
  document.consulted = std::move(consulted);
  const bool ran_out =
      std::ranges::find(diagnostics, Code::step_limit, &Diagnostic::code) != diagnostics.end();
  document.due = ran_out && !has_all_steps ? Document::Due::full_check : Document::Due::nothing;

  ProblemList list(project, root, document.due);
  if (gravity_of(diagnostics) != Gravity::none) list.add_imported(diagnostics);
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.location.source == root.source) list.add_own(diagnostic);
  }
  publish(list.take(diagnostics));
}

}  // namespace pi::lsp
