// Small helpers for tests that run the checker in process.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "syntax/parse.hpp"
#include "syntax/scope_check.hpp"
#include "typecheck/checker.hpp"
#include "typecheck/workspace.hpp"

namespace pi::testing {

inline constexpr std::array both_dialects{Dialect::rebound, Dialect::tutorial};

inline std::string_view dialect_name(Dialect dialect) {
  return dialect == Dialect::rebound ? "rebound" : "tutorial";
}

inline std::string_view severity_name(Severity severity) {
  return severity == Severity::warning ? "warning" : severity == Severity::error ? "error" : "limit";
}

inline std::shared_ptr<const Source> source_of(std::string text, std::string name = "Test.pi") {
  return std::make_shared<const Source>(std::move(name), std::move(text));
}

inline std::uint32_t line_of(const Location& location) {
  return location.source->position(location.span.begin).line;
}

/// With few steps, so that a check that would hang fails at once.
inline Options options_for(Dialect dialect) { return {.dialect = dialect, .limits = {.steps = 2'000'000}}; }

/// One line for each diagnostic, to show when a test fails.
inline std::string messages_of(std::span<const Diagnostic> diagnostics) {
  std::string text;
  for (const Diagnostic& it : diagnostics) text += fmt::format("{}: {}\n", line_of(it.location), it.message);
  return text;
}

/// A closed expression in the scope of `module`, not type checked. Throws if it has an error.
inline Term<Z> closed_term(Workspace& workspace, const Module& module, std::string text) {
  const auto source = source_of(std::move(text));
  named::Arena arena;
  rebound::NameTable<Symbol> locals;
  ScopeCheck scope{&module.globals, source, locals};
  if (const auto* written =
          parse_expression({source, workspace.checker().symbols, arena, scope.diagnostics})) {
    Term<Z> term = resolve(scope, locals.empty(), *written);
    if (scope.diagnostics.empty()) return term;
  }
  throw std::runtime_error(fmt::format("{}in {}", messages_of(scope.diagnostics), source->text()));
}

}  // namespace pi::testing
