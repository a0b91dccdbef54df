// A first look at the terms of a group: what they mention, and what they take on trust.
#pragma once

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

struct Survey {
  std::vector<Objection> on_trust;         ///< and the uses of what is not safe
  std::optional<Site> member_in_datatype;  ///< where a datatype first mentions another member
  bool is_recursive = false;
  bool needs_levels = false;
};

/// Throws `IllTyped` for what the rules take for granted: that each name has been checked or is in the group,
/// and is of the kind that its use says.
Survey survey(Engine& engine, std::span<Declaration* const> members);

bool mentions_group(const Term<N>& term, const Group& group);

}  // namespace pi::kernel
