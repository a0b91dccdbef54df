// What the checker knows of a top-level name.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>
#include <optional>
#include <vector>

#include "syntax/global.hpp"
#include "typecheck/engine/value.hpp"

namespace pi {

struct ConstructorIndex;
struct Module;

/// Something that a declaration takes on trust. Only `--safe` finds the last four.
struct Assumption {
  enum class Kind : std::uint8_t {
    trustme,
    hole,
    undefined,
    may_not_terminate,
    not_positive,
    universe_cycle,
    unverified,
  };

  Kind kind;
  Location location;
  Symbol declaration;
};

/// How a declaration was checked. It saves the kernel a search, and nothing rests on it.
struct Advice {
  std::uint32_t order = 0;  ///< in which declarations were finished
  bool uses_stuck_equations = false;
  std::uint64_t steps = 0;
  const Global* condition_type = nullptr;  ///< the `Bool` that a condition was checked against
};

/// Every `Global` that the checker makes is one of the two kinds of `Entity`.
struct Entity : Global {
  Module* home = nullptr;
  Sequence<const Global*> uses;
  Sequence<Assumption> assumptions;
  Advice advice;
};

struct Definition : Entity {
  enum class State : std::uint8_t { declared, defined, failed };

  State state = State::declared;
  Value type;
  Value value;  ///< a postulate until it is defined, and then a folded thunk
  /// The same, evaluated, if its body is a lambda: calls go straight there.
  Value function;

  std::optional<Term<Z>> signature;
  std::optional<Term<Z>> body;
  /// Whether the body still has metavariables in place of their solutions. It does until it is first
  /// mentioned.
  bool awaits_filling = false;
  Span defined_at;
  std::shared_ptr<const Source> defined_in;  ///< in the REPL, not always the source of its signature
  bool inherits_signature = false;           ///< from the definition that it replaced in the REPL
  const Definition* signer = nullptr;        ///< if so, the one that the signature was written for
  /// Whether something mentioned it before its definition was checked, its own body included.
  mutable bool is_used_early = false;
  /// In the tutorial dialect: the number of its parameters up to the last bracketed one that it builds a
  /// function type from, as `\[A]. A -> A` does. If there is one, its bracketed arguments count in
  /// conversion.
  std::size_t type_building_parameters = 0;

  /// What `injective_arguments` has found, for each number of arguments.
  mutable std::vector<std::pair<std::size_t, std::uint64_t>> injectivity;

  bool builds_type() const { return type_building_parameters > 0; }
};

/// The value that the written uses of `Type` share.
struct Universe {
  Value value = make_atom(Kind::universe);
};

struct Constructor {
  Shape shape;
  Span name_span;
  Span span;
  Span comment;
  bool has_equation = false;

  bool is_constant() const { return shape.brackets.empty() && !has_equation; }
};

struct Datatype : Entity {
  enum class State : std::uint8_t { being_declared, declared, failed };

  State state = State::being_declared;
  bool is_bare = false;  ///< declared, and with neither parameters nor equations on them
  Shape shape;
  std::optional<DataBody> body;  ///< missing if it did not parse
  Sequence<Constructor> constructors;
  /// In `constructors`, of all but the first few.
  boost::unordered_flat_map<Symbol, std::uint32_t> positions;
  Span span;                                              ///< of the whole declaration
  mutable std::shared_ptr<const ConstructorIndex> index;  ///< once coverage has asked for it

  mutable Value bare_value;

  /// Only for the datatype that stands for universe levels (safety/levels.hpp). Conversion calls it to make
  /// two of its values equal, and gets nothing if the budget refuses.
  std::function<std::optional<bool>(const Value&, const Value&)> identify;

  /// The type, where it has no arguments. All its uses share one value, and so are equal at a glance.
  [[gnu::always_inline]] const Value& bare() const {
    if (!bare_value) [[unlikely]]
      bare_value = make<Compound>(pi::Kind::datatype, &shape);
    return bare_value;
  }

  void add(Constructor constructor) {
    if (constructors.size() >= few) positions.emplace(constructor.shape.name, constructors.size());
    constructors.push_back(std::move(constructor));
  }

  [[gnu::always_inline]] const Constructor* find(Symbol constructor) const {
    if (!positions.empty()) [[unlikely]]
      return find_among_many(constructor);
    return find_in(constructors, constructor);
  }

 private:
  static constexpr std::size_t few = 8;

  [[gnu::always_inline]] static const Constructor* find_in(std::span<const Constructor> some, Symbol name) {
    for (const Constructor& it : some) {
      if (it.shape.name == name) return &it;
    }
    return nullptr;
  }

  [[gnu::noinline]] const Constructor* find_among_many(Symbol name) const {
    if (const Constructor* early = find_in(std::span(constructors).first(few), name)) return early;
    const auto found = positions.find(name);
    return found == positions.end() ? nullptr : &constructors[found->second];
  }
};

inline const Definition& as_definition(const Global& global) {
  return static_cast<const Definition&>(global);
}
inline const Datatype& as_datatype(const Global& global) { return static_cast<const Datatype&>(global); }

/// The datatype of a value of the kind `datatype`.
inline const Datatype& datatype_of(const Value& type) {
  return as_datatype(*type->as<Compound>().shape->datatype);
}

}  // namespace pi
