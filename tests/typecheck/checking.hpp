// Small helpers for tests that run the checker in process.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "syntax/parse.hpp"
#include "syntax/scope_check.hpp"
#include "typecheck/checker.hpp"
#include "typecheck/modules/workspace.hpp"

namespace pi::testing {

inline std::string_view severity_name(Severity severity) {
  return severity == Severity::warning ? "warning" : severity == Severity::error ? "error" : "limit";
}

inline std::shared_ptr<const Source> source_of(std::string text, std::string name = "Test.pi") {
  return std::make_shared<const Source>(std::move(name), std::move(text));
}

inline std::uint32_t line_of(const Location& location) {
  return location.source->position(location.span.begin).line;
}

/// One way to run the checker.
struct Mode {
  Dialect dialect;
  std::uint32_t calls_before_compiling = Limits::never;
  bool machine_code = true;

  /// With few steps, so that a check that would hang fails at once. The kernel sees all that is accepted.
  Options options() const {
    return {.dialect = dialect,
            .recheck = true,
            .limits = {.steps = 2'000'000,
                       .calls_before_compiling = calls_before_compiling,
                       .machine_code = machine_code}};
  }
  std::string name() const {
    return fmt::format("{}, compiled to {} after {} calls", name_of(dialect),
                       machine_code ? "machine code" : "bytecode", calls_before_compiling);
  }
};

/// Each dialect with lambdas that are always walked, that are compiled at once, and that change over midway;
/// the last two with bytecode.
inline constexpr std::array all_modes{Mode{Dialect::rebound},           Mode{Dialect::tutorial},
                                      Mode{Dialect::rebound, 0},        Mode{Dialect::tutorial, 0},
                                      Mode{Dialect::rebound, 2},        Mode{Dialect::tutorial, 2},
                                      Mode{Dialect::rebound, 0, false}, Mode{Dialect::tutorial, 2, false}};

inline constexpr std::array inferring_modes{Mode{Dialect::implicit}, Mode{Dialect::implicit, 0},
                                            Mode{Dialect::implicit, 2}, Mode{Dialect::implicit, 1, false}};

/// One line for each diagnostic, to show when a test fails.
inline std::string messages_of(std::span<const Diagnostic> diagnostics) {
  std::string text;
  for (const Diagnostic& it : diagnostics) text += fmt::format("{}: {}\n", line_of(it.location), it.message);
  return text;
}

/// A closed expression in the scope of `module`, not type checked. Throws if it has an error.
inline Term<Z> closed_term(Workspace& workspace, const Module& module, std::string text) {
  const auto source = source_of(std::move(text));
  Arena arena;
  rebound::NameTable<Symbol> locals;
  ScopeCheck scope{&module.globals, source, locals};
  if (const auto* written =
          parse_expression({source, workspace.loader().checker().symbols, arena, scope.diagnostics})) {
    Term<Z> term = resolve(scope, locals.empty(), *written);
    if (scope.diagnostics.empty()) return term;
  }
  throw std::runtime_error(fmt::format("{}in {}", messages_of(scope.diagnostics), source->text()));
}

}  // namespace pi::testing
