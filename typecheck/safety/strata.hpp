// A copy of the program in which every `Type` has a level.
#pragma once

#include "typecheck/safety/levels.hpp"
#include "typecheck/safety/subject.hpp"

namespace pi::safety {

/// What the copy of a name has besides. Its type is under one variable: the levels of its use.
struct Stratum {
  const Entity* original;
  const Scheme* scheme;
  bool takes_levels;  ///< whether its value does too, as a first argument
  Text heading;       ///< the signature, or the whole of a datatype
  bool type_has_levels = false;
};

struct StratifiedDefinition : Definition, Stratum {
  std::optional<Term<S<Z>>> type_by_levels;
  Text body_text;
};

struct StratifiedDatatype : Datatype, Stratum {
  std::optional<Telescope<S<Z>>> parameters_by_levels;
  std::size_t own_slot = 0;  ///< of the universe that it is in
};

/// For a name in a copied term.
inline const StratifiedDefinition& stratified_definition(const Global& copy) {
  return static_cast<const StratifiedDefinition&>(copy);
}
inline const StratifiedDatatype& stratified_datatype(const Global& copy) {
  return static_cast<const StratifiedDatatype&>(copy);
}

class Strata {
 public:
  Strata() = default;
  Strata(const Strata&) = delete;
  Strata& operator=(const Strata&) = delete;
  ~Strata();

  struct Copies {
    Scheme& scheme;
    Sequence<StratifiedDefinition*> definitions;  ///< opaque, until each is given to `define`
    Sequence<StratifiedDatatype*> datatypes;
    bool is_recursive = false;
    /// Whether a `Type` can be met in checking the group: in its own terms, or in the type of what it
    /// mentions.
    bool meets_levels = false;
  };

  /// All that the group mentions has been copied.
  Copies copy(Budget& budget, const Group& group, Levels& levels, Universes& universes);
  static void define(StratifiedDefinition& definition);

  const Entity& copy_of(const Global& original) const;

 private:
  bool takes_levels(const Group& group) const;
  void survey(const Group& group, Copies& copies) const;

  // Values borrow terms, and conversion remembers calls, so even a copy that is replaced stays.
  Pooled<Scheme> schemes_;
  Pooled<StratifiedDefinition> definitions_;
  Pooled<StratifiedDatatype> datatypes_;
  boost::unordered_flat_map<const Global*, const Entity*> copies_;
};

}  // namespace pi::safety
