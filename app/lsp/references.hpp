// Finding the uses of a name.
#pragma once

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

struct Reference {
  Place place;
  bool is_declaration;
};

/// The mentions in one file that mean what `wanted` does.
std::vector<const Mention*> mentions_like(const Analysis& analysis, const Mention& wanted);

/// A top-level name is seen only in its own file, and in those that import that directly.
bool may_see(const Project& project, const std::shared_ptr<const Source>& source, const Mention& wanted);

/// Visits the present text of each file around the definition of `wanted`, but for that of `analysis`.
/// For a variable, there are none.
void for_each_other_file(const Project& project, const Analysis& analysis, const Mention& wanted,
                         const ShouldGoOn& should_go_on,
                         const std::function<void(const std::shared_ptr<const Source>&)>& visit);

/// The places of `mentions_like`.
std::vector<Reference> references_in(const Project& project, const Analysis& analysis, const Mention& wanted);

/// Those in the file of `analysis`, and then those in every other file that could use it, open or not.
std::vector<Reference> all_references(const Project& project, const Analysis& analysis, const Mention& wanted,
                                      const ShouldGoOn& should_go_on);

}  // namespace pi::lsp
