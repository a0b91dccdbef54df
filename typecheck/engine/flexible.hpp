// Values that wait for a metavariable.
#pragma once

#include <list>
#include <vector>

#include "typecheck/engine/value.hpp"

namespace pi {

struct MetaState;
struct Unknown;

using MetaStates = Sequence<const MetaState*>;
/// Its elements stay where they are.
template <class T> using Pooled = std::list<T, rebound::PoolAllocator<T>>;

/// What evaluation knows of a metavariable. Every `Metavariable` that the checker makes is one.
struct MetaState : Metavariable {
  /// The value of each use, if the solution mentions none of its variables.
  Value shared;
  /// The variable that the solution is, if it is one.
  std::optional<std::uint32_t> projection;
  /// The metavariables that the solution mentions and that had none of their own when last looked at.
  mutable MetaStates open;
  /// The nodes of the solution. A small one takes the place of its uses, and a large one stays shared.
  std::size_t weight = 0;
  std::vector<bool> is_mentioned;  ///< for each of its variables; empty for a small solution
  bool is_final = false;           ///< whether the small solutions that it mentions have been put in
  bool is_written = false;         ///< whether its solution is a term of the user's, whose check has waited
  Unknown* unknown = nullptr;      ///< while its declaration is being checked
  /// During that time: the use that it was made for, and perhaps the value that solved that very use.
  Value own_use, own_value;

  /// Brings `open` up to date. It is kept flat, so that a long chain of solutions is walked once.
  const MetaStates& unsolved_parts() const;
};

inline const MetaState& state_of(const Metavariable& variable) {
  return static_cast<const MetaState&>(variable);
}

/// The kind `meta`: what a use of an unsolved metavariable is stuck on.
struct Awaited : Cell {
  const MetaState* variable;
};

/// For the closure of a `Meta`: its solution, not evaluated, or else a stuck value.
Value value_of_meta(const Closure& use);

/// The closure of a `Meta`, if the value is one.
[[gnu::always_inline]] inline const Closure* use_in(const Cell& value) {
  const Closure* text = nullptr;
  if (value.kind == Kind::folded) {
    if (value.as<Folded>().definition == nullptr) text = &value.as<Folded>().closure;
  } else if (value.kind == Kind::thunk) {
    text = &value.as<Closed>().closure;
  } else if (value.kind == Kind::stuck) {
    if (const std::optional<Closure>& term = value.as<Stuck>().term) text = &*term;
  }
  return text != nullptr && text->form() == form<Meta> ? text : nullptr;
}

inline const MetaState& variable_of(const Closure& use) {
  return state_of(*use.open([](const auto&, auto term) { return term.template get<Meta>().variable; }));
}

/// Whether the use is in the context that its metavariable was made in, and so gives each variable itself.
inline bool is_own(const Closure& use, const MetaState& variable) {
  return variable.own_use && use.is_copy_of(variable.own_use->as<Folded>().closure);
}

/// The metavariable that the value is a use of, without further arguments; or null.
inline const MetaState* bare_meta(const Cell& value) {
  const Closure* use = use_in(value);
  return use == nullptr ? nullptr : &variable_of(*use);
}

/// Puts solutions in place of metavariables at the head of the value, and says whether one is left there.
/// Nothing else is evaluated.
[[gnu::always_inline]] inline bool put_in_solutions(Value& value) {
  while (const Closure* use = use_in(*settled(value))) {
    if (!variable_of(*use).solution) return value = Value(settled(value)), true;
    value = value_of_meta(*use);
  }
  return false;
}

inline Value through_solutions(Value value) {
  put_in_solutions(value);
  return value;
}

/// The unsolved metavariable that an evaluated value is stuck on, or null.
inline const MetaState* awaited_by(const Value& value) {
  const Cell& blocker = *blocker_of(value.get());
  return blocker.kind == Kind::meta ? blocker.as<Awaited>().variable : nullptr;
}

/// A metavariable with the values of its variables, and then the arguments that it is applied to.
struct Flexible {
  const MetaState* head = nullptr;
  Values spine;
  boost::container::small_vector<Brackets, 4> brackets;  ///< of those arguments
};

/// False if the value is neither a use of a metavariable nor a stuck application of one.
bool read_flexible(const Value& value, Flexible& flexible);

/// `untyped`: the two sides need not have one type, as inside an equation or under the branches of a case.
enum class Sides : std::uint8_t { typed, untyped };

/// What conversion asks when it meets an unsolved metavariable.
class Solver {
 public:
  /// Makes two values equal by solving a metavariable at the head of one, if there is just one way to.
  virtual bool solve(const Value& a, const Value& b, Sides sides) = 0;
  /// The comparison takes two values for equal for now, and is to be made again.
  virtual void put_off(const Value& a, const Value& b) = 0;
  virtual bool has_unsolved() const = 0;

 protected:
  ~Solver() = default;
};

}  // namespace pi
