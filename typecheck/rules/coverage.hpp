// Whether the patterns of a case leave out a value.
#pragma once

#include "typecheck/rules/judgements.hpp"

namespace pi {

/// What checking a branch's pattern found.
enum class BranchStatus : std::uint8_t { possible, known_to_differ, wrong };
using BranchStatuses = boost::container::small_vector<BranchStatus, 16>;

/// Rejects a case that misses a value, and warns of branches that no value reaches. Gives the branches that
/// inference adds.
std::vector<Branch<N>> check_coverage(const Context<N>& context, const Case<N>& term, Span span,
                                      const Typed& scrutinee, const BranchStatuses& statuses);

}  // namespace pi
