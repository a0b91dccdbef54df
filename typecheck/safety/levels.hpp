// Levels as values, so that the ordinary machine carries them and the ordinary conversion compares them.
//
// A name whose value has a `Type` in it takes one more argument: the levels of its use. Inside it, each
// `Type` is a slot of that argument, and so are the levels of each such name that it uses in turn.
#pragma once

#include "typecheck/engine/evaluator.hpp"
#include "typecheck/safety/universes.hpp"

namespace pi::safety {

class Levels {
 public:
  explicit Levels(Evaluator& evaluator);
  Levels(const Levels&) = delete;
  Levels& operator=(const Levels&) = delete;

  /// Begins a group, whose scheme is `own`. The values of the last group mean nothing from here on.
  void begin(Universes& universes, const Scheme& own);

  /// The levels of the group itself, which its members share.
  const Value& own() const { return own_; }
  Value value_of(Instance instance);
  Value universe(Universe level) { return value_of({nullptr, {level}}); }

  template <class N> Term<N> slot(rebound::Index<N> levels, std::size_t number) const {
    return Data<N>{&marker_,
                   marker_.shape,
                   {{Var<N>{levels}, Brackets::none}, {Numeral<N>{number, {}}, Brackets::none}},
                   {}};
  }

  /// The same as a value.
  Value slot(const Value& levels, std::size_t number) const;

  bool is_marker(const Global* datatype) const { return datatype == &marker_; }
  /// The level of an evaluated type that is a universe. Throws `Stopped`.
  std::optional<Universe> level_of(const Value& type);

 private:
  enum class Outcome : std::uint8_t { found, none, given_up };

  Outcome resolve(const Value& value, Instance& instance);
  std::optional<bool> identify(const Value& a, const Value& b);

  Evaluator& evaluator_;
  /// Its values have a number in `instances_`, or else levels and the number of one of their slots.
  Datatype marker_;
  Universes* universes_ = nullptr;
  std::vector<Instance> instances_;  ///< the first is the group's own, whose slots need no renaming
  Value own_;
};

}  // namespace pi::safety
