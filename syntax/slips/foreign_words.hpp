// Words that mean something in Haskell, Agda, Lean, Rocq or the pi-forall of 2014, and nothing here.
#pragma once

#include <string_view>

#include "syntax/named.hpp"
#include "syntax/token.hpp"

namespace pi::slips {

/// What to write for a name that is not in scope; empty unless it is a foreign one.
std::string_view advice_for_name(std::string_view name);

/// A word that starts a declaration, as `def` does.
struct ForeignKeyword {
  std::string_view word;
  named::Broken::Kind declares;  ///< of the name after it; `unknown` if that is not being declared
  std::string_view advice;
};

/// Null unless the token is such a word, with a name after it.
const ForeignKeyword* foreign_keyword(const Token* token);

}  // namespace pi::slips
