// Whether an argument is smaller than a parameter. docs/safety.md defines the size of a value at a type.
#pragma once

#include "typecheck/kernel/engine.hpp"

namespace pi::kernel {

/// What the patterns of a group have shown.
struct Matches {
  /// For each relevant pattern variable, the scrutinee that it is a part of.
  boost::unordered_flat_map<rebound::Level, Typed> wholes;
  /// Each constructor pattern as a value, with its type, by identity.
  boost::unordered_flat_map<const void*, Typed> patterns;
};

/// `argument` is as it was written and checked.
Change change_of(Engine& engine, const Matches& matches, const Typed& argument, const Typed& parameter);

}  // namespace pi::kernel
