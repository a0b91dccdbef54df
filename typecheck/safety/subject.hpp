// A declaration as the checks read it: its terms, and the names that those mention.
#pragma once

#include "typecheck/checker.hpp"
#include "typecheck/safety/flaw.hpp"

namespace pi::safety {

struct Mention {
  const Entity* entity;
  Span span;
  bool is_in_body;   ///< or in a field; otherwise in the signature or a parameter
  bool is_indirect;  ///< through a constructor, or in a part that elaboration has dropped
};

struct Subject {
  const Entity* entity;
  /// As written, or else read back from the type that was inferred or inherited.
  std::optional<Term<Z>> signature;
  std::optional<Term<Z>> body;
  std::optional<DataBody> data;
  Sequence<Mention> mentions;
  bool has_universe_in_body = false;
  bool has_error = false;

  Location location_of(const Mention& mention) const;
};

Subject subject_of(Checker& checker, const Entity& entity);

/// The subjects that mention one another, in the order of their definitions.
using Group = Sequence<const Subject*>;

/// Each group comes after all that it mentions.
std::vector<Group> groups_of(const std::vector<Subject>& subjects);

/// Finds the mentions anew, after the terms have changed.
void search_terms(Subject& subject);

}  // namespace pi::safety
