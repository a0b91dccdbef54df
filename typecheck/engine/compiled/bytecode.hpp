// The operations of a routine as data, for processors that have no assembler. assembler.hpp says what each
// does.
#pragma once

#include <boost/variant2/variant.hpp>

#include "typecheck/engine/compiled/assembler.hpp"

namespace pi::compiled::bytecode {

struct Instruction;

/// Where a label has been placed.
using Destination = const Instruction* const*;

struct Choice {
  Symbol constructor;
  std::size_t fields;
  Destination body;
};

struct Choices {
  std::vector<Choice> arms;  ///< by the address of the name, each name once
  Destination zero, successor, otherwise, stuck;
};

// clang-format off
struct GoTo         { Destination next; };
struct Load         { Slot into; const Value* fixed; };
struct LoadFields   { Slot constructor, into; std::uint16_t count; };
struct LoadNull     { Slot into; };
struct Force        { Slot value, into; const Held* held; const Held* others; };
struct Allocate     { Slot into; Kind kind; std::uint8_t count; const void* head; const Stored* parts; const Held* held; };
struct Close        { Slot into; Kind kind; const Placed* text; const Held* held; };
struct Stick        { Slot into, subject; const Placed* text; const Held* held; };
struct Predecessor  { Slot numeral, into; const Held* held; };
struct Retain       { Slot value; };
struct Release      { Slot value; };  // which may be null
struct TakeApart    { Slot value; std::uint16_t kept, count; const Slot* fields; };  // those kept come first
struct Spend        { std::uint32_t steps; const Global* running; const Held* held; };
struct Choose       { Slot subject; const Choices* choices; };
struct RequireRefl  { Slot proof; Destination stuck; };
struct HandOver     { std::uint32_t count; const Stored* arguments; };
struct Aim          { Slot head, target; const Application* application; };
struct Enter        { Slot into; Target target; const Held* held; };
struct Jump         { Target target; };
struct Repeat       { std::uint32_t count; const Slot* inputs; Destination start; };
struct Give         { Slot value; };
struct GiveResult   { Slot value; const Held* held; };
// clang-format on

struct Instruction {
  boost::variant2::variant<Force, Choose, LoadFields, TakeApart, Allocate, Spend, Retain, Release, Load,
                           LoadNull, HandOver, Enter, Jump, Repeat, Give, GiveResult, Aim, GoTo, Close, Stick,
                           Predecessor, RequireRefl>
      operation;
};

struct Body {
  /// The routine itself, or the one to which a thunk forwards its inputs. Such a thunk has no code.
  Entrance* entrance;
  Destination start = nullptr;
  std::size_t slots = 0;
};

/// Makes `routine` run `body`.
void install(Routine& routine, const Body& body);

}  // namespace pi::compiled::bytecode
