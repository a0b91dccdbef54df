// What the text alone tells about a file.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "syntax/global.hpp"
#include "syntax/lexer.hpp"
#include "syntax/named.hpp"
#include "typecheck/options.hpp"

namespace pi::lsp {

/// A file's tokens and tree.
class Outline {
 public:
  /// `options` choose the dialect.
  Outline(std::shared_ptr<const Source> source, const Options& options);

  const std::shared_ptr<const Source>& source() const { return source_; }
  const named::Module& tree() const { return tree_; }
  /// The last one is `TokenKind::end`.
  std::span<const Token> tokens() const { return lexed_.tokens; }
  std::span<const Span> comments() const { return lexed_.comments; }

  /// The first token that begins at `offset` or later.
  const Token* token_from(std::uint32_t offset) const;
  /// The token of one of these kinds that a cursor at `offset` touches, or null.
  const Token* token_at(std::uint32_t offset, TokenSet kinds) const;
  bool is_on_one_line(Span span) const;

 private:
  std::shared_ptr<const Source> source_;
  Symbols symbols_;
  Arena arena_;
  Lexed lexed_;
  named::Module tree_;
};

/// The last declaration that begins at `offset` or earlier, or null.
const named::Declaration* declaration_at(const named::Module& tree, std::uint32_t offset);

/// What to do in a walk over a declaration.
struct Visitor {
  /// Given a term and the variables in scope, outermost first. Returns whether to visit its parts.
  std::function<bool(const named::Expr&, std::span<const Binder>)> enter;
  std::function<void(const Binder&)> bind = [](const Binder&) {};
};

/// Visits terms before their parts. `globals` tells the constructors in a pattern from its variables.
/// Unlike the checker, this reaches the inside of a term that is wrong.
void walk(const named::Declaration& declaration, const Namespace& globals, const Visitor& visitor);

}  // namespace pi::lsp
