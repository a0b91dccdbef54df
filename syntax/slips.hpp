// Slips: a line in the wrong column, or a form of another language.
//
// Many slips parse, as something that was not meant, and then break several typing rules at once. The grammar
// cannot refuse them, since `fail` tells a parse error from a type error. So they are looked for afterwards,
// in the tokens of what has been rejected, and only where an error points.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "syntax/diagnostic.hpp"
#include "syntax/symbol.hpp"

namespace pi {

/// The number of fields of the constructor of that name, if there is one in scope.
using ConstructorArity = std::function<std::optional<std::size_t>(Symbol)>;

/// A declaration or a lone term that parses, and what checking it has found.
struct Rejection {
  Location location;
  std::span<const Diagnostic> findings;
  ConstructorArity arity_of;
  bool infers = false;  ///< whether it is in the `implicit` dialect, which has more forms
};

/// The findings, with one error for each slip in place of those that it may have caused.
std::vector<Diagnostic> reduce_to_slips(const Rejection& rejection, Symbols& symbols);

}  // namespace pi
