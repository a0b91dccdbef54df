// The solver for universes: whether the `Type`s of a group can be given levels, and what its uses must
// respect.
#pragma once

#include "typecheck/kernel/answer.hpp"
#include "typecheck/kernel/meter.hpp"

namespace pi::kernel {

using Levels = std::span<const UniverseLevel>;

struct Constraint {
  UniverseLevel lower, upper;
  bool is_strict;
};

/// The levels that each use of a group takes afresh, numbered from 0, and the constraints between them.
struct Scheme {
  std::vector<LevelOrigin> origins;
  std::vector<Constraint> constraints;
  /// Which of them each level in the group's own terms is.
  boost::unordered_flat_map<UniverseLevel, std::uint32_t> numbers;
};

/// Declarations that mention one another, and so are checked together.
struct Group {
  enum class Standing : std::uint8_t { unchecked, well_typed, safe };

  Standing standing = Standing::unchecked;
  bool is_recursive = false;
  bool has_universe_in_value = false;  ///< if not, only the type of a use depends on its levels
  Scheme scheme;
};

/// The levels of one use of a group.
struct Instance {
  const Group* group;
  Sequence<UniverseLevel> levels;

  UniverseLevel operator[](UniverseLevel own) const { return levels[group->scheme.numbers.at(own)]; }
};

/// Those that the term has itself, and not in a part.
Levels levels_of(const Value& term);

/// Gathers the constraints of one group. Without `--safe` it is switched off, and `Type : Type`.
class Universes {
 public:
  /// Each constraint is blamed on what `site` is at the time.
  Universes(Meter& meter, const Site& site, bool is_on) : meter_(meter), site_(site), is_on_(is_on) {}

  bool is_on() const { return is_on_; }
  /// No level is used in two groups, so that what has been proved about one says nothing about another.
  void begin_group();

  UniverseLevel fresh(const LevelOrigin& origin = {});
  std::shared_ptr<const Instance> instantiate(const Group& group);
  void require(const Constraint& constraint);
  void require_equal(Levels a, Levels b);

  /// The levels that the users of a group can meet.
  struct Visible {
    std::vector<UniverseLevel> in_headings, elsewhere;
  };
  /// If there is a cycle, the scheme gets no constraints.
  std::optional<UniverseCycle> generalise(const Visible& visible, Scheme& scheme);

  /// Between the levels of this group, counted from 0.
  struct Demand {
    std::uint32_t lower, upper;
    bool is_strict;
    Site site;
  };

 private:
  std::uint32_t number_of(UniverseLevel level) const;

  Meter& meter_;
  const Site& site_;
  bool is_on_;
  std::uint32_t first_ = 0;
  std::vector<LevelOrigin> origins_;
  std::vector<Demand> demands_;
};

}  // namespace pi::kernel
