// Text to the named tree.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "syntax/diagnostic.hpp"
#include "syntax/named.hpp"

namespace pi {

inline constexpr std::uint32_t default_max_nesting = 200'000;

/// Where a parse takes its text from and puts its results.
struct ParseRequest {
  std::shared_ptr<const Source> source;
  Symbols& symbols;
  Arena& arena;
  std::vector<Diagnostic>& diagnostics;
  std::uint32_t max_nesting = default_max_nesting;
  std::optional<Dialect> dialect;  ///< overrides the pragma
  Dialect default_dialect = Dialect::rebound;
};

/// A whole file. After an error the parser goes on with the next declaration.
named::Module parse_module(const ParseRequest& request);

/// Imports and declarations without a header, as typed into the REPL.
named::Module parse_declarations(const ParseRequest& request);

/// One expression, or null after an error.
const named::Expr* parse_expression(const ParseRequest& request);

/// The first token of a declaration that the grammar cannot take.
struct Misfit {
  Span token;                  ///< empty at the end of the text
  std::uint32_t previous_end;  ///< of the token before it
};

/// Nothing if `text` is one whole declaration. For an editor that completes a half-typed one.
std::optional<Misfit> find_misfit(const Source& text, bool infers);

}  // namespace pi
