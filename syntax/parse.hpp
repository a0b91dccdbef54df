// Text to the named tree.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "syntax/diagnostic.hpp"
#include "syntax/named.hpp"

namespace pi {

inline constexpr std::uint32_t default_max_nesting = 200'000;

/// Where a parse takes its text from and puts its results.
struct ParseRequest {
  std::shared_ptr<const Source> source;
  Symbols& symbols;
  named::Arena& arena;
  std::vector<Diagnostic>& diagnostics;
  std::uint32_t max_nesting = default_max_nesting;
};

/// A whole file. After an error the parser goes on with the next declaration.
named::Module parse_module(const ParseRequest& request);

/// Imports and declarations without a header, as typed into the REPL.
named::Module parse_declarations(const ParseRequest& request);

/// One expression, or null after an error.
const named::Expr* parse_expression(const ParseRequest& request);

}  // namespace pi
