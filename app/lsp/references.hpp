// Finding the uses of a name.
#pragma once

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

struct Reference {
  Place place;
  bool is_declaration;
};

/// The mentions in one file that mean what `wanted` does.
std::vector<Reference> references_in(const Project& project, const Analysis& analysis, const Mention& wanted);

/// Those in the file of `analysis`, and then those in every other file that could use it, open or not.
std::vector<Reference> all_references(const Project& project, const Analysis& analysis, const Mention& wanted,
                                      const ShouldGoOn& should_go_on);

}  // namespace pi::lsp
