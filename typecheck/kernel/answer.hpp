// What the kernel answers, as data. The words are safety/'s.
#pragma once

#include "typecheck/kernel/declaration.hpp"

namespace pi::kernel {

/// A premise of a typing rule does not hold. The rules throw it.
struct IllTyped {
  enum class Reason : std::uint8_t {
    malformed,  ///< such as a mention of what has not been checked
    not_equal,
    cannot_infer,
    wrong_form,
    wrong_constructor,
    wrong_arguments,
    irrelevant_use,
    no_contradiction,
    missing_branch,
  };

  Site site;
  Reason reason;
  std::vector<Value> terms;  ///< that the premise is about
};

struct TakenOnTrust {
  enum class Kind : std::uint8_t { trustme, hole, undefined };

  Site site;
  Kind kind;
};

/// A mention of a declaration that is well typed, but not safe.
struct UnsafeUse {
  Site site;
};

/// How an argument of a call stands to a parameter of the caller.
enum class Change : std::uint8_t { unknown, no_larger, smaller };

/// For each parameter of the caller, the arguments that are no larger than it, and those that are smaller.
struct SizeChanges {
  static constexpr std::size_t most_followed = 64;
  struct Row {
    std::uint64_t no_larger = 0, smaller = 0;
  };
  Sequence<Row> rows;

  void add(std::size_t parameter, std::size_t argument, Change change);
  Change at(std::size_t parameter, std::size_t argument) const;
};

/// A definition of the group, or a local function that leads to one.
enum class Function : std::uint32_t {};

struct Call {
  Function caller, callee;
  SizeChanges changes;
  Site site;
  const Declaration* called;  ///< null for a local function
  Name local_name;
  std::size_t captured;  ///< the parameters that a local function is given before its arguments
  Sequence<Name> parameters;
  Sequence<Place> arguments;
};

/// A cycle along which no argument keeps getting smaller.
struct Loop {
  std::vector<Call> first_calls;
};

/// A datatype, or a parameter of one, where strict positivity does not allow it.
struct BadOccurrence {
  enum class Position : std::uint8_t {
    left_of_arrow,
    in_own_parameter,
    in_equation,
    in_equality_type,
    in_value,
    in_stuck_term,
    argument_of_unknown,
    in_mixed_parameter,
    behind_later_name,
  };

  Site site;
  Position position;
  std::optional<Value> around;                 ///< the unknown function, or the datatype of the parameter
  Name parameter = Name::none;                 ///< that is mixed
  std::shared_ptr<const BadOccurrence> cause;  ///< why it is
  std::vector<std::pair<Value, Value>> unfoldings;
};

/// A written `Type`, or the name of a datatype for the universe that it is in.
struct LevelOrigin {
  Site site;
  bool is_datatype = false;
};

/// Levels of which each is at most the next, and the last at most the first; and some are less.
struct UniverseCycle {
  struct Link {
    LevelOrigin origin;  ///< without a declaration for a level that was never written
    bool is_strict;
  };

  Site site;
  std::vector<Link> links;
};

using Objection = std::variant<IllTyped, TakenOnTrust, UnsafeUse, Loop, BadOccurrence, UniverseCycle>;

struct Answer {
  enum class Verdict : std::uint8_t { confirmed, refused, gave_up };

  Verdict verdict;
  std::vector<Objection> objections;
};

}  // namespace pi::kernel
