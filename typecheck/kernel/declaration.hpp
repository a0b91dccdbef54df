// What is handed to the kernel.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <variant>

#include "typecheck/kernel/term.hpp"

namespace pi::kernel {

struct Group;

struct Definition {
  Term<Z> type;
  std::optional<Term<Z>> body;  ///< without one it is an assumption
  /// An inferred type need not be one that could be written. It is a type because the body has it.
  bool is_type_inferred = false;
};

/// A term that stands in many places. It has no type: each use is checked as what it stands for.
struct Abbreviation {
  rebound::PatternBind<Language, Nameless, Z> body;
};

struct Constructor {
  Name name;
  rebound::Binder<Language, Nameless, TelescopeSyntax, Z> fields;  ///< under the datatype's parameters
};

struct Datatype {
  Telescope<Z> parameters;
  std::vector<Constructor> constructors;
};

/// It saves the kernel a search. Wrong advice may get a right declaration refused, and nothing worse.
struct Advice {
  std::uint32_t order = 0;  ///< a definition unfolds only in the declarations after it
  bool uses_stuck_equations = false;
};

struct Declaration {
  std::variant<std::monostate, Definition, Abbreviation, Datatype> content;
  Place place;
  Advice advice;
  const void* origin = nullptr;  ///< for whoever made it

  /// What the kernel has found out.
  struct Findings {
    const Group* group = nullptr;  ///< that it was handed in with
    bool is_finished = false;      ///< only then does it unfold, or have constructors
    UniverseLevel universe{};      ///< that a datatype is in
    boost::unordered_flat_map<Name, const Constructor*> constructors;
  } found;
};

/// A signature and the parameters of a datatype are headings.
enum class Part : std::uint8_t { heading, body };

struct Site {
  const Declaration* declaration = nullptr;
  Part part = Part::heading;
  Place place;
};

}  // namespace pi::kernel
