// The patterns that a case leaves out.
#pragma once

#include "typecheck/engine/unify.hpp"
#include "typecheck/rules/judgements.hpp"

namespace pi {

/// What a case has to do about a gap.
template <class N> struct Need {
  bool is_needed;  ///< whether its branch, had it been written, would be neither impossible nor excused
  /// With inference, that branch if one of its variables has a type that is evidently empty.
  std::optional<Branch<N>> absurd;
};

Need<N> need_for(const Context<N>& context, const Typed& scrutinee, const Pattern& gap, Effort effort,
                 Span span);

/// The pattern as it would be written, with `_` for each variable.
std::string spell(const Pattern& gap);

}  // namespace pi
