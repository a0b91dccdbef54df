// A declaration as it goes to the kernel: its terms, and the names that those mention.
#pragma once

#include "typecheck/checker.hpp"
#include "typecheck/safety/flaw.hpp"

namespace pi::safety {

struct Mention {
  const Entity* entity;
  Span span;
  bool is_in_body;  ///< or in a field; otherwise in the signature or a parameter
};

struct Subject {
  const Entity* entity;
  /// As written, or else read back from the type that was inferred or inherited.
  std::optional<Term<Z>> signature;
  std::optional<Term<Z>> body;
  std::optional<DataBody> data;
  Sequence<Mention> mentions;
  const Global* condition_type = nullptr;  ///< of an `if` whose condition has no type of its own
  bool is_signature_written = true;
  bool has_error = false;

  Location location_of(const Mention& mention) const;
};

Subject subject_of(Checker& checker, const Entity& entity);

/// The subjects that mention one another, in the order of their definitions.
using Group = Sequence<const Subject*>;

/// Each group comes after all that it mentions.
std::vector<Group> groups_of(const std::vector<Subject>& subjects);

/// Whether the condition of an `if` was checked against `Bool`, and not inferred.
bool has_checked_condition(const Case<N>& term);

/// Finds the mentions anew, after the terms have changed.
void search_terms(Subject& subject);

}  // namespace pi::safety
