// The branches of each `case` as a reader would see them, whatever the layout rule makes of them.
#pragma once

#include <vector>

#include "syntax/slips/layout.hpp"

namespace pi::slips {

/// Tokens that read as a pattern and an arrow.
struct Head {
  const Token* arrow;
  std::size_t arguments;
};

std::optional<Head> head_at(const Suspect& suspect, const Token* first);

struct SeenBranch : Item {
  /// A stray branch is one that the parser takes for part of some term.
  enum class Place : std::uint8_t { regular, stray, stray_and_blamed } place = Place::regular;
};

struct SeenCase {
  const Token* keyword;
  const Token* stop;  ///< after its last token
  bool is_braced;
  std::uint32_t margin;  ///< the column that its first branch has to start beyond
  std::vector<SeenBranch> branches;
};

/// In the order of their `of`s.
std::vector<SeenCase> cases_in(const Suspect& suspect);

/// Whether the checker misses a branch of the `case` that starts as `branch` does.
bool is_missed(const Suspect& suspect, const SeenCase& seen, const Token* branch);

}  // namespace pi::slips
