// Universe levels in terms. Each written `Type` has one, and each use of a declaration takes its own.
#pragma once

#include "typecheck/kernel/engine.hpp"
#include "typecheck/kernel/traversal.hpp"

namespace pi::kernel {

/// Gives fresh levels to the terms of a group, whatever they had.
Universes::Visible assign_levels(Engine& engine, Group& group, std::span<Declaration* const> members);

Term<N> relevelled(const std::shared_ptr<const Instance>& levels, const Term<N>& term);

/// A part of a declaration, with the levels of one use in place of its own. Null stands for its own.
template <class Scoped>
Scoped at_levels(const std::shared_ptr<const Instance>& levels, const Scoped& scoped) {
  return levels == nullptr ? scoped : map_terms<relevelled>(levels, scoped);
}

/// The levels for the type of a use. Null within its own group, whose members share theirs.
std::shared_ptr<const Instance> levels_for(Engine& engine, const Use& use);

}  // namespace pi::kernel
