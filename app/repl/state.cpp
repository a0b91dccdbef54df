#include "app/repl/state.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/cli/dialects.hpp"
#include "syntax/parse.hpp"

namespace pi::app {
namespace {

std::vector<std::string> names_declared_by(const std::shared_ptr<const Source>& entry, const Limits& limits) {
  Symbols symbols;
  Arena arena;
  std::vector<Diagnostic> ignored;
  std::vector<std::string> names;
  for (const named::Declaration& declaration :
       parse_declarations({entry, symbols, arena, ignored, limits.nesting, Dialect::implicit}).declarations)
    names.emplace_back(declaration.name.name.text());
  return names;
}

/// The first of `names` that `module` declares, if there is one.
const std::string* first_declared_in(const Module* module, const std::vector<std::string>& names) {
  if (module == nullptr) return nullptr;
  for (const Entity* entity : module->exports) {
    if (const auto found = std::ranges::find(names, entity->name.text()); found != names.end())
      return &*found;
  }
  return nullptr;
}

}  // namespace

ReplState::ReplState(Options options)
    : options_(std::move(options)),
      root_{std::make_unique<Workspace>(options_)},
      session_(std::make_unique<Session>(*root_.workspace, nullptr)) {}

ReplState::Loaded ReplState::load(std::shared_ptr<const Source> source) {
  CheckedRoot root =
      source ? check_root(std::move(source), options_) : CheckedRoot{std::make_unique<Workspace>(options_)};
  suggest_dialect(root, options_);
  if (std::ranges::any_of(root.diagnostics, is_interruption)) return {.was_interrupted = true};
  Loaded loaded{std::move(root.diagnostics)};
  auto session = std::make_unique<Session>(*root.workspace, root.module);
  std::vector<Entry> kept;
  for (const Entry& entry : entries_) {
    // What was tried out here and then written into the file is the file's from now on.
    if (const std::string* name = first_declared_in(root.module, entry.names)) {
      std::string remark = fmt::format("The file's `{}` replaces the one entered here.", *name);
      if (std::ranges::find(loaded.remarks, remark) == loaded.remarks.end())
        loaded.remarks.push_back(std::move(remark));
      continue;
    }
    session->declare(entry.source);
    const std::vector<Diagnostic> diagnostics = root.workspace->take_diagnostics();
    if (std::ranges::any_of(diagnostics, is_interruption)) return {.was_interrupted = true};
    const auto mistake = std::ranges::find_if(diagnostics, is_mistake);
    if (mistake != diagnostics.end() && !entry.had_mistake) {
      loaded.remarks.push_back(
          fmt::format("{} entered here is set aside until it checks again: {}",
                      entry.names.empty() ? "An import" : fmt::format("The `{}`", entry.names.front()),
                      mistake->message));
    }
    kept.push_back({entry.source, entry.names, mistake != diagnostics.end()});
  }
  session_ = std::move(session);
  root_ = std::move(root);
  entries_ = std::move(kept);
  hole_number_ = 0;
  return loaded;
}

Findings ReplState::declare(const std::shared_ptr<const Source>& entry) {
  const Module& module = session_->module();
  const auto extent = [&] { return module.exports.size() + module.imports.size(); };
  const std::size_t before = extent();
  hole_number_ = 0;
  session_->declare(entry);
  Findings diagnostics(workspace().take_diagnostics());
  const bool has_mistake = std::ranges::any_of(diagnostics, is_mistake);
  if (!has_mistake || extent() != before)
    entries_.push_back({entry, names_declared_by(entry, options_.limits), has_mistake});
  return diagnostics;
}

ReplState::Evaluated ReplState::evaluate(const std::shared_ptr<const Source>& expression, Unfolding unfolding,
                                         std::size_t most_nodes) {
  // A hole in the expression is added to the same list, which may move the one that we stand in.
  const std::optional<Hole> inside = hole() == nullptr ? std::nullopt : std::optional(*hole());
  std::optional<Session::Answer> answer =
      session_->evaluate(expression, unfolding, most_nodes, inside ? &*inside : nullptr);
  return {std::move(answer), Findings(workspace().take_diagnostics())};
}

std::vector<const Hole*> ReplState::holes() const {
  std::vector<const Hole*> all;
  for (const Module* module : {file(), &session_->module()}) {
    if (module == nullptr) continue;
    for (const Hole& hole : module->holes) all.push_back(&hole);
  }
  return all;
}

const Namespace& ReplState::names() const {
  return hole() != nullptr ? hole()->module->globals : session_->module().globals;
}

}  // namespace pi::app
