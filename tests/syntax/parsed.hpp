// What the front end's tests share: a parse with all that it owns, and trees as S-expressions.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "syntax/parse.hpp"

namespace pi::test {

/// A text, and the results of parsing it.
struct Parsed {
  explicit Parsed(std::string text, std::uint32_t max_nesting = default_max_nesting)
      : source(std::make_shared<Source>("Test.pi", std::move(text))), max_nesting(max_nesting) {}

  named::Module module() { return parse_module(request()); }
  named::Module declarations() { return parse_declarations(request()); }
  const named::Expr* expression() { return parse_expression(request()); }

  /// A line `LINE:COLUMN code: message` for each diagnostic.
  std::string errors() const;

  std::shared_ptr<const Source> source;
  std::uint32_t max_nesting;
  Symbols symbols;
  Arena arena;
  std::vector<Diagnostic> diagnostics;

 private:
  ParseRequest request() { return {source, symbols, arena, diagnostics, max_nesting}; }
};

/// Everything in a tree but its spans, written without the printer.
std::string shape(const named::Expr& expr);
std::string shape(const named::Module& module);

/// The shape of a text, or its errors if it has any.
std::string term_shape(const std::string& text);
std::string declarations_shape(const std::string& text);
std::string module_shape(const std::string& text);

std::string repeated(std::string_view text, std::size_t count);

}  // namespace pi::test
