#include "app/cli/dialects.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "typecheck/modules/pragma_hint.hpp"

namespace pi::app {
namespace {

bool is_accepted(const CheckedRoot& root) { return verdict_of(root.diagnostics) == Verdict::accepted; }

/// Whether the other dialect can find other mistakes. A hole under `fail` is a rejection in one dialect only.
bool dialects_may_differ(const Workspace& workspace) {
  const auto is_fail = [](const named::Declaration& it) {
    return std::holds_alternative<named::Fail>(it.form);
  };
  return workspace.saw_brackets() || std::ranges::any_of(workspace.modules(), [&](const auto& module) {
           return std::ranges::any_of(module->tree.declarations, is_fail);
         });
}

/// `refusal` is the first mistake that the tutorial dialect finds.
Diagnostic warning_for(Diagnostic refusal, const Workspace& workspace) {
  refusal.severity = Severity::warning;
  refusal.hints = {
      "in the `tutorial` dialect, that of the lecture notes: " + refusal.message,
      "set PI_FORALL_DIALECT to `tutorial` to reject this, or to `rebound` to accept it silently"};
  refusal.message = fmt::format("this passes only in the `rebound` dialect{}",
                                workspace.saw_brackets() ? ", where square brackets mean nothing" : "");
  return refusal;
}

bool suggest_other_brackets(CheckedRoot& root, Options options) {
  const auto first = std::ranges::find_if(root.diagnostics, is_mistake);
  if (first == root.diagnostics.end() || !root.workspace->saw_brackets()) return false;
  const bool tries_rebound = root.workspace->dialect() != Dialect::rebound;
  options.dialect = tries_rebound ? Dialect::rebound : Dialect::tutorial;
  if (std::ranges::any_of(check_root(root.module->source, options).diagnostics, is_mistake)) return false;
  root.diagnostics.add_hint(
      first, tries_rebound
                 ? "the file has no error if square brackets mean nothing: add --dialect rebound"
                 : "the file has no error if square brackets mean irrelevance: add --dialect tutorial,\n"
                   "or start the file with {-# DIALECT tutorial #-}");
  return true;
}

}  // namespace

void suggest_dialect(CheckedRoot& root, const Options& options) {
  if (verdict_of(root.diagnostics) == Verdict::rejected && !suggest_other_brackets(root, options))
    suggest_inference(*root.workspace, *root.module, options, root.diagnostics);
}

void suggest_dialect_for_holes(CheckedRoot& root, Options options) {
  const auto infers = [](const auto& module) { return module->infers; };
  if (is_accepted(root) || root.workspace->is_safe() || std::ranges::any_of(root.diagnostics, is_mistake) ||
      std::ranges::any_of(root.workspace->modules(), infers))
    return;
  options.dialect = Dialect::tutorial;
  if (dialects_may_differ(*root.workspace) && !is_accepted(check_root(root.module->source, options))) return;
  root.diagnostics.add_hint(
      std::ranges::find(root.diagnostics, Severity::error, &Diagnostic::severity),
      "the file has no error but its holes, which --dialect tutorial takes for warnings");
}

CheckedRoot check_in_either_dialect(const std::shared_ptr<const Source>& source, Options options) {
  options.default_dialect = Dialect::tutorial;
  CheckedRoot strict = check_root(source, options);
  const auto is_mixed = [](const Diagnostic& it) { return it.code == Code::mixed_dialects; };
  if (!strict.module->tree.dialect && std::ranges::any_of(strict.diagnostics, is_mixed)) {
    options.dialect = Dialect::rebound;
    return check_root(source, options);
  }
  if (strict.module->tree.dialect) {
    suggest_dialect(strict, options);
    return strict;
  }
  if (is_accepted(strict) || !dialects_may_differ(*strict.workspace)) return strict;
  // The first check must not count against the memory of the second.
  const Findings refusals = std::move(strict.diagnostics);
  strict = {};
  options.dialect = Dialect::rebound;
  CheckedRoot lenient = check_root(source, options);
  if (is_accepted(lenient)) {
    lenient.diagnostics.add(warning_for(*std::ranges::find_if(refusals, is_mistake), *lenient.workspace));
  } else if (const auto mistakes = std::ranges::count_if(lenient.diagnostics, is_mistake);
             mistakes == 0 || std::ranges::count_if(refusals, is_mistake) < mistakes) {
    lenient.diagnostics = refusals;
  }
  return lenient;
}

}  // namespace pi::app
