// From names to well-scoped terms.
#pragma once

#include <rebound/generic.hpp>
#include <rebound/name_map.hpp>
#include <vector>

#include "syntax/diagnostic.hpp"
#include "syntax/term.hpp"

namespace pi {

template <class N> using Names = rebound::NameMap<Symbol, N>;

/// The most arguments, fields or lambda variables in one list.
inline constexpr std::size_t max_arity = 65'535;

/// One declaration's or expression's surroundings, and what resolving it finds.
struct ScopeCheck {
  const Namespace* globals;
  const std::shared_ptr<const Source>& source;
  rebound::NameTable<Symbol>& locals;
  const Universe* universe = nullptr;  ///< for each `Type` to point to
  const Global* declaring = nullptr;   ///< the datatype or definition at hand
  bool declaring_is_visible = false;   ///< whether it may mention itself
  bool suggests_names = true;          ///< each suggestion reads every name in scope

  std::vector<Diagnostic> diagnostics;  ///< a name that fails leaves a `Gap`, and the rest goes on
  boost::container::small_vector<const Global*, 8> uses;
  bool saw_brackets = false;
};

Term<N> resolve_in(ScopeCheck& scope, Names<N> names, const named::Expr& expr);
inline constexpr auto resolve = rebound::generic<resolve_in>;

/// The right-hand side of `scope.declaring`.
Term<Z> resolve_definition(ScopeCheck& scope, const named::Expr& body);

DataBody resolve_data(ScopeCheck& scope, const named::Data& data);

}  // namespace pi
