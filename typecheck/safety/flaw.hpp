// What keeps a declaration from being a proof.
#pragma once

#include <optional>

#include "syntax/diagnostic.hpp"
#include "typecheck/engine/definition.hpp"

namespace pi::safety {

/// A reason why a declaration proves nothing.
struct Flaw {
  const Entity* entity;
  Assumption::Kind kind;
  Diagnostic diagnostic;
};

inline bool is_value(const Global& global) { return global.kind == Global::Kind::value; }

/// `text` between backquotes, as messages show names and terms.
inline std::string in_quotes(std::string_view text) { return '`' + std::string(text) + '`'; }
inline std::string in_quotes(const Global& global) {
  return global.name.is_wildcard() ? "this expression" : in_quotes(global.name.text());
}

}  // namespace pi::safety
