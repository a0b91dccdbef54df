// The errors for an item of a block that stands in the wrong place.
#pragma once

#include "syntax/slips/suspect.hpp"

namespace pi::slips {

/// A branch up to its arrow, or the name of a constructor.
struct Item {
  const Token* first;
  const Token* last;
};

/// `item` should start in the column of `model`, which `model_is` describes. `noun` says what both are.
Diagnostic out_of_line(const Suspect& suspect, std::string_view noun, Item item, Item model,
                       std::string_view model_is);

/// The first item of a block should start beyond `column`.
Diagnostic not_indented(const Suspect& suspect, std::string_view noun, Item item, std::uint32_t column);

Diagnostic lacks_semicolon(const Suspect& suspect, std::string_view noun, Item item);

}  // namespace pi::slips
