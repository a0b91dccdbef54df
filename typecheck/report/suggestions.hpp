// Hints that take a look at other files.
#pragma once

#include "typecheck/modules/module.hpp"
#include "typecheck/options.hpp"

namespace pi {

/// Adds, to each error about an unknown name in `module`, the modules that could be imported for it.
void suggest_imports(const Options& options, Symbols& symbols, const Module& module,
                     std::span<Diagnostic> diagnostics);

/// The error for an import that is not found.
Diagnostic missing_module(const Options& options, const Module& importer, const Binder& name);

/// Where the standard library was looked for in vain, and what to do; empty if it is there.
std::string explain_missing_library(const Options& options);

}  // namespace pi
