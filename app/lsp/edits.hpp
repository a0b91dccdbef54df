// Changing a file without changing what its layout means.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/lsp/outline.hpp"

namespace pi::lsp {

/// Its text has `\n` line ends.
struct Edit {
  Span span;
  std::string text;
};

/// Writes new terms into a declaration that parses.
class Editor {
 public:
  /// Works on the innermost term that begins at `offset` and is a `case` or a PRINTME.
  static std::optional<Editor> at(const Outline& outline, std::uint32_t offset);

  /// Puts `case variable of`, with a hole for each pattern, in the place of the hole.
  Edit split(std::string_view variable, const std::vector<std::string>& patterns) const;
  /// Puts `lambda`, such as `\x y.`, before the hole.
  Edit introduce(std::string_view lambda) const;
  /// Adds a branch with a hole to the `case` for each pattern.
  Edit add_branches(const std::vector<std::string>& patterns) const;

 private:
  Editor(const Outline& outline, const named::Declaration& declaration)
      : outline_(outline), declaration_(declaration) {}

  Edit fill_hole(const std::string& term) const;
  Edit add_braced(const named::Case& term, const Token* brace,
                  const std::vector<std::string>& patterns) const;
  Edit keeping_columns(Edit edit) const;
  std::string nested_margin() const;
  const Token* block_start(const named::Case& term) const;

  const Outline& outline_;
  const named::Declaration& declaration_;
  std::vector<named::Expr> path_;  // from the outermost term to the one worked on
};

/// Puts `import name` before the other imports, so that it hides nothing which they bring in.
Edit add_import(const Outline& outline, std::string_view name);

}  // namespace pi::lsp
