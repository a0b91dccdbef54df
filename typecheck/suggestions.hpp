// Hints that take a look at other files.
#pragma once

#include "typecheck/module.hpp"
#include "typecheck/options.hpp"

namespace pi {

/// Adds, to each error about an unknown name in `module`, the modules that could be imported for it.
void suggest_imports(const Options& options, Symbols& symbols, const Module& module,
                     std::span<Diagnostic> diagnostics);

/// What to tell of a module that is not found from `folder`.
std::vector<std::string> hints_for_missing_module(const Options& options, const std::filesystem::path& folder,
                                                  Symbol name);

}  // namespace pi
