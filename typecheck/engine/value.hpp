// Values: what terms evaluate to, and computations that wait to be needed.
//
// A value has no scope. A variable is an object of its own, so a value moves under binders for free.
#pragma once

#include <boost/container/small_vector.hpp>
#include <rebound/closure.hpp>
#include <span>

#include "syntax/term.hpp"

namespace pi {

struct Routine;
struct Definition;

enum class Kind : std::uint8_t {
  // Suspended
  thunk,
  call,       ///< a thunk of compiled code
  evaluated,  ///< a thunk that has been run
  folded,     ///< a thunk that remembers its term after it has been run
  // Canonical
  function,
  constructor,
  numeral,
  datatype,
  equality,
  pi,
  universe,
  refl,
  // Neutral
  variable,
  postulate,  ///< a name that had no definition when this was made
  trustme,
  hole,
  unknown,  ///< stands for something that was wrong, and has been reported
  meta,     ///< an unsolved metavariable
  stuck,
};

struct Cell {
  static constexpr std::size_t most_spare = 7;

  std::uint32_t references = 1;
  Kind kind;
  std::uint8_t spare = 0;   ///< words after its fields, in a constructor that has taken the place of a thunk
  std::uint16_t count = 0;  ///< of the values stored after it

  [[gnu::always_inline]] explicit Cell(Kind made, std::size_t stored = 0)
      : kind(made), count(static_cast<std::uint16_t>(stored)) {}

  bool is_suspended() const { return kind <= Kind::folded; }
  bool is_neutral() const { return kind >= Kind::variable; }

  template <class Derived> Derived& as() { return static_cast<Derived&>(*this); }
  template <class Derived> const Derived& as() const { return static_cast<const Derived&>(*this); }
};

void destroy(Cell* cell);

using Value = rebound::Shared<Cell>;
using Values = boost::container::small_vector<Value, 8>;
using Closure = rebound::Closure<Language, Value>;
/// A value for each variable.
template <class N> using Bindings = rebound::ValueEnv<Value, N>;

/// The kinds `thunk` and `pi`.
struct Closed : Cell {
  Closure closure;
};

/// The inputs are stored after it, and each holds a reference.
struct Call : Cell {
  const Routine* routine;

  static constexpr std::size_t bytes(std::size_t inputs) { return sizeof(Call) + inputs * sizeof(Value); }
  Cell** inputs() { return reinterpret_cast<Cell**>(this + 1); }
  Cell* const* inputs() const { return reinterpret_cast<Cell* const*>(this + 1); }
};

/// Takes the place of a thunk or a call, in the same memory. Its `count` is of the words left over.
struct Evaluated : Cell {
  Value result;
};

/// The checker's own types and arguments, and definitions: messages show their terms, and conversion
/// compares those first.
struct Folded : Cell {
  Closure closure;
  Value result;
  const Definition* definition;  ///< if it is the whole of one
};

/// A lambda, with the arguments that it has so far: fewer than it takes.
struct Function : Cell {
  Closure lambda;
  const Routine* routine = nullptr;  ///< its compiled code, if known here

  std::span<Value> arguments() { return {reinterpret_cast<Value*>(this + 1), count}; }
};

/// The kinds `constructor`, `datatype` and `equality`; the last has no shape.
struct Compound : Cell {
  const Shape* shape;

  std::span<Value> fields() { return {reinterpret_cast<Value*>(this + 1), count}; }
};

/// For a constructor whose fields have been taken.
[[gnu::always_inline]] inline void free_without_fields(Cell* constructor) noexcept {
  rebound::deallocate(constructor, Call::bytes(std::size_t{constructor->count} + constructor->spare));
}

/// For a thunk or a call that has given up what it held, and has `room` for so many fields. A constructor
/// that nothing else holds moves in, so that data which was made lazily has no indirections. Gives the value.
[[gnu::always_inline]] inline Cell* become_evaluated(Cell& thunk, std::size_t room, Value result) {
  static_assert(sizeof(Call) == sizeof(Evaluated) && sizeof(Closed) == sizeof(Evaluated) + sizeof(Value));
  const std::size_t fields = result->count;
  if (result->kind != Kind::constructor || !result.is_unique() || fields > room ||
      room - fields > Cell::most_spare) {
    thunk.count = static_cast<std::uint16_t>(room);
    thunk.kind = Kind::evaluated;
    return (new (&thunk.as<Evaluated>().result) Value(std::move(result)))->get();
  }
  auto& moved = result.release()->as<Compound>();
  thunk.kind = Kind::constructor;
  thunk.count = static_cast<std::uint16_t>(fields);
  thunk.spare = static_cast<std::uint8_t>(room - fields);
  thunk.as<Compound>().shape = moved.shape;
  std::uninitialized_move_n(moved.fields().data(), fields, thunk.as<Compound>().fields().data());
  free_without_fields(&moved);
  return &thunk;
}

/// The value of a thunk or a call that has been run.
inline Cell* evaluated_cell(Cell& thunk) {
  return thunk.kind == Kind::evaluated ? thunk.as<Evaluated>().result.get() : &thunk;
}

struct Number : Cell {
  std::uint64_t value;
};

struct Variable : Cell {
  rebound::Level level;
  Symbol name;
};

struct Postulate : Cell {
  const Definition* definition;
};

/// An application, case, subst, contra or use of a metavariable that cannot go on.
struct Stuck : Cell {
  Value subject;  ///< the function, the scrutinee or the proof
  /// What it waits for, which `subject` keeps alive. A case that waits inside a nested pattern names itself.
  Cell* blocker;
  std::optional<Closure> term;  ///< the whole, unless it is an application
  Value argument;               ///< otherwise
  Brackets brackets;
};

template <class Made, class... Fields>
[[gnu::always_inline]] inline Value make(Kind kind, Fields&&... fields) {
  return Value::adopt(rebound::make_pooled<Made>(Cell(kind), std::forward<Fields>(fields)...));
}

/// A value of a kind that holds nothing.
inline Value make_atom(Kind kind) { return make<Cell>(kind); }

inline Value value_of(Keyword keyword) {
  constexpr std::array kinds{Kind::universe, Kind::refl, Kind::trustme, Kind::hole};
  return make_atom(kinds[static_cast<std::size_t>(keyword)]);
}

/// A `Function` or a `Compound` with the values `value(0)`, `value(1)`, ...
template <class Made, class Head, class MakeValue>
[[gnu::always_inline]] inline Value make_with(Kind kind, Head head, std::size_t count, MakeValue value) {
  auto* made =
      new (rebound::allocate(sizeof(Made) + count * sizeof(Value))) Made{Cell(kind, count), std::move(head)};
  auto* stored = reinterpret_cast<Value*>(made + 1);
  for (std::size_t i = 0; i < count; ++i) new (stored + i) Value(value(i));
  return Value::adopt(made);
}

inline Value make_constructor(const Shape& shape, const Values& fields) {
  return make_with<Compound>(Kind::constructor, &shape, fields.size(),
                             [&](std::size_t i) { return fields[i]; });
}

/// `term`, which is no application and cannot go on from its evaluated `subject`.
Value make_stuck(Value subject, Closure term);

/// What a value that is not suspended waits for; itself if nothing.
inline Cell* blocker_of(Cell* cell) { return cell->kind == Kind::stuck ? cell->as<Stuck>().blocker : cell; }

inline Value make_stuck_application(Value function, Value argument, Brackets brackets) {
  Cell* blocker = blocker_of(function.get());
  return make<Stuck>(Kind::stuck, std::move(function), blocker, std::nullopt, std::move(argument), brackets);
}

/// The value behind a thunk that has been run; otherwise the same.
inline const Value& settled(const Value& value) {
  return value->kind == Kind::evaluated ? value->as<Evaluated>().result : value;
}

/// The term that a suspended value stands for, if it still has it.
std::optional<Closure> text_of(const Cell& cell);

/// The definition that a value is the whole of, if any.
inline const Definition* definition_of(const Cell& cell) {
  return cell.kind == Kind::folded ? cell.as<Folded>().definition : nullptr;
}

/// A constructor with its fields. A numeral is one too, and is expanded no further than it is looked at.
class Constructed {
 public:
  static bool covers(const Cell& cell) {
    return cell.kind == Kind::constructor || cell.kind == Kind::numeral;
  }

  explicit Constructed(Cell& cell) : cell_(cell) {}

  Symbol name() const {
    if (!is_numeral()) return cell_.as<Compound>().shape->name;
    return number() == 0 ? known::zero : known::succ;
  }
  std::size_t size() const { return is_numeral() ? std::min<std::uint64_t>(number(), 1) : cell_.count; }
  [[gnu::always_inline]] Value operator[](std::size_t i) const {
    return is_numeral() ? make<Number>(Kind::numeral, number() - 1) : cell_.as<Compound>().fields()[i];
  }
  Brackets brackets(std::size_t i) const {
    return is_numeral() ? Brackets::none : cell_.as<Compound>().shape->brackets[i];
  }

 private:
  bool is_numeral() const { return cell_.kind == Kind::numeral; }
  std::uint64_t number() const { return cell_.as<Number>().value; }

  Cell& cell_;
};

/// Adds to `parts` the values that `cell` can reach in one step, without evaluating anything.
/// A folded thunk reaches those of its term, and not its result.
void add_parts(Cell& cell, Sequence<Value>& parts);

/// Makes the values that `roots` reach unusable, so that those in cycles are freed. `xs = Cons x (id xs)`
/// makes such a cycle.
void break_cycles(Sequence<Value> roots);

}  // namespace pi
