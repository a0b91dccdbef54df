// Universes: whether the `Type`s of a group can be given levels, and what its uses must respect.
#pragma once

#include <boost/container/small_vector.hpp>
#include <variant>

#include "typecheck/engine/budget.hpp"
#include "typecheck/safety/flaw.hpp"

namespace pi::safety {

/// A level that is still to be chosen.
enum class Universe : std::uint32_t {};

/// A written `Type`, or the name of a datatype for the universe that it is in.
struct Origin {
  const Text* text = nullptr;
  Span span;
  bool is_datatype = false;

  friend bool operator==(const Origin&, const Origin&) = default;
};

struct Scheme;

/// The levels of one use of a name. Without a scheme, the level of one `Type`.
struct Instance {
  const Scheme* scheme = nullptr;
  boost::container::small_vector<Universe, 2> levels;
};

struct Constraint {
  Universe lower, upper;
  bool is_strict;
};

/// The levels that each use of a group takes afresh.
struct Scheme {
  struct Slot {
    Instance instance;
    bool is_in_signature;  ///< whether it is a `Type` that is written in a signature or a parameter
  };
  /// One for each `Type` in the group, and for each use in it of a name that takes levels.
  std::vector<Slot> slots;
  std::vector<Origin> origins;  ///< one for each level
  std::vector<Constraint> constraints;
};

/// The constraints of one group, as they are gathered.
class Universes {
 public:
  explicit Universes(Budget& budget) : budget_(budget) {}

  /// What the next constraints are blamed on.
  void move_to(const Text& text) { text_ = &text; }
  void move_to(Span span) { span_ = span; }
  const Text& text() const { return *text_; }
  Span span() const { return span_; }

  Universe fresh(const Origin& origin = {});
  Instance instantiate(const Scheme& scheme);
  void require(const Constraint& constraint) { demands_.push_back({constraint, text_, span_}); }
  void require_equal(Universe a, Universe b);

  /// Completes the scheme, whose slots have levels of this group. If there is a flaw, it has no constraints.
  std::optional<Flaw> generalise(Scheme& scheme);

  struct Demand : Constraint {
    const Text* text;
    Span span;
  };

 private:
  Budget& budget_;
  std::vector<Origin> origins_;
  std::vector<Demand> demands_;
  const Text* text_ = nullptr;
  Span span_;
};

}  // namespace pi::safety
