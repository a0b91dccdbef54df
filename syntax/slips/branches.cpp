// A branch in the wrong column, or without its `;`.
#include <algorithm>

#include "syntax/slips/blocks.hpp"
#include "syntax/slips/detectors.hpp"

namespace pi::slips {
namespace {

constexpr std::string_view noun = "branch";

Diagnostic explain_stray(const Suspect& suspect, const SeenCase& seen, const SeenBranch& stray) {
  if (seen.is_braced || !suspect.starts_line(stray.first)) return lacks_semicolon(suspect, noun, stray);
  const SeenBranch& first = seen.branches.front();
  const auto aligned_with = [&](const SeenBranch& branch) {
    return std::ranges::count(seen.branches, branch.first->column,
                              [](const SeenBranch& it) { return it.first->column; });
  };
  // The first branch sets the column, but is itself the odd one if the others agree.
  if (aligned_with(first) == 1 && aligned_with(stray) > 1 && suspect.starts_line(first.first))
    return out_of_line(suspect, noun, first, stray, "the others start");
  return out_of_line(suspect, noun, stray, first, "the first branch starts");
}

Slip stray_branch(const Suspect& suspect, const SeenCase& seen) {
  const auto stray =
      std::ranges::find(seen.branches, SeenBranch::Place::stray_and_blamed, &SeenBranch::place);
  if (stray != seen.branches.end()) return explain_stray(suspect, seen, *stray);
  // A stray branch to the left ends the block, and the parser may get as far as the pattern of a later one.
  const auto stops_at = [&](const SeenBranch& branch) {
    return suspect.stops_within(branch.first, branch.last);
  };
  const auto stop = std::ranges::find_if(seen.branches, stops_at);
  const auto earlier =
      std::ranges::find(seen.branches.begin(), stop, SeenBranch::Place::stray, &SeenBranch::place);
  if (stop != seen.branches.end() && earlier != stop && earlier->first->column < stop->first->column)
    return explain_stray(suspect, seen, *earlier);
  if (seen.is_braced || seen.branches.empty()) return std::nullopt;
  const SeenBranch& first = seen.branches.front();
  const bool is_left_out =
      suspect.stops_within(first.first, first.last + 1) || is_missed(suspect, seen, first.first);
  if (first.first->column > seen.margin || !is_left_out) return std::nullopt;
  return not_indented(suspect, noun, first, seen.margin);
}

/// Whether the branch has no place in its `case`: it is of another type, or repeats a constructor.
bool is_out_of_place(const Suspect& suspect, const SeenCase& seen, const SeenBranch& branch) {
  return suspect.finding_at(branch.first, Code::wrong_constructor) != nullptr ||
         std::ranges::any_of(seen.branches, [&](const SeenBranch& other) {
           return other.first >= branch.first && other.first->name == branch.first->name &&
                  suspect.finding_at(other.first, Code::unreachable_branch) != nullptr;
         });
}

/// A branch that `owner` misses, and that has landed in the very column of a `case` inside or around it.
Slip branch_of_neighbour(const Suspect& suspect, const SeenCase& owner, const SeenCase& host) {
  if (&owner == &host || owner.is_braced || host.is_braced || owner.branches.empty()) return std::nullopt;
  const bool host_is_inside = owner.keyword < host.keyword && host.stop <= owner.stop;
  const auto adjoining = host_is_inside ? host.branches.end() - (host.branches.empty() ? 0 : 1)
                                        : std::ranges::find(host.branches, owner.stop, &SeenBranch::first);
  if (adjoining == host.branches.end() || !suspect.starts_line(adjoining->first)) return std::nullopt;
  const SeenBranch& model = owner.branches.front();
  if (adjoining->first->column == model.first->column || !is_missed(suspect, owner, adjoining->first) ||
      !is_out_of_place(suspect, host, *adjoining)) {
    return std::nullopt;
  }
  return out_of_line(suspect, noun, *adjoining, model, "the `case` that lacks it has its branches");
}

}  // namespace

Slip misplaced_branch(const Suspect& suspect) {
  const std::vector<SeenCase> cases = cases_in(suspect);
  for (const SeenCase& seen : cases) {
    if (Slip slip = stray_branch(suspect, seen)) return slip;
  }
  for (const SeenCase& owner : cases) {
    if (suspect.finding_at(owner.keyword, Code::missing_branch) == nullptr) continue;
    for (const SeenCase& host : cases) {
      if (Slip slip = branch_of_neighbour(suspect, owner, host)) return slip;
    }
  }
  return std::nullopt;
}

}  // namespace pi::slips
