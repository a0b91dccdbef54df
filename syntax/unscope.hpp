// From well-scoped terms back to names, for printing.
#pragma once

#include <cstddef>
#include <string>

#include "syntax/scope_check.hpp"

namespace pi {

/// What to do with the arguments and annotations that inference supplies.
enum class Supplied : std::uint8_t { shown, annotations, hidden };  // `annotations`: only those are shown

struct PrintOptions {
  const Namespace& globals;  ///< a global that its name does not reach is written `Module.name`
  Symbols& symbols;
  std::size_t most_nodes = SIZE_MAX;  ///< the rest is written `...`
  int width = 100;
  Supplied supplied = Supplied::shown;
};

/// The term as text, with `names` for its free variables. A bound variable keeps its name unless that would
/// hide something that the term mentions.
std::string show_in(const PrintOptions& options, Names<N> names, const Term<N>& term);
inline constexpr auto show = rebound::generic<show_in>;

/// The same for a closed term, as a tree in `arena`.
const named::Expr* named_tree(const PrintOptions& options, Arena& arena, const Term<Z>& term);

}  // namespace pi
