// What matching a pattern teaches. A written branch and a gap in coverage both go through this, so a branch
// is demanded only if it may be written.
#pragma once

#include <rebound/stack.hpp>

#include "typecheck/checker.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {

/// The constructor that a pattern names, and the evaluated datatype that it is expected to have.
struct Matched {
  const Constructor* constructor;
  Value datatype;
};

template <class Written, class Reader>
Value assume_fields(Unifier& unifier, Written& pattern, const Shape& shape, TelescopeClosure telescope,
                    Reader& reader);

/// Assumes the equations of a pattern's constructors, and gives the pattern as a value.
///
///                           data T D where C of E    G |- ps : E {as/D} -| G'
///  ---------------------    -------------------------------------------------
///  G |- x : A -| G, x : A   G |- C ps : T as -| G'
///
/// `reader.constructor(pattern, field, type)` looks a constructor up, or gives none for a variable, whose
/// value is then `reader.variable(pattern, field, type)`. `reader.impossible(pattern)` is told of an equation
/// that cannot hold. `field` is null for the whole pattern.
template <class Written, class Reader>
[[gnu::always_inline]] inline Value assume_pattern(Unifier& unifier, Written& pattern, const Binder* field,
                                                   const Value& type, Reader& reader) {
  const auto [constructor, datatype] = reader.constructor(pattern, field, type);
  if (constructor == nullptr) return reader.variable(pattern, field, type);
  const Shape& shape = pattern.shape == constructor->shape ? pattern.shape : constructor->shape;
  if (constructor->is_constant()) return make<Compound>(Kind::constructor, &shape);
  return assume_fields(unifier, pattern, shape, fields_of(datatype, *constructor), reader);
}

template <class Written, class Reader>
[[gnu::noinline]] Value assume_fields(Unifier& unifier, Written& pattern, const Shape& shape,
                                      TelescopeClosure telescope, Reader& reader) {
  rebound::check_stack();
  Values fields;
  walk(
      std::move(telescope),
      [&](const Binder& binder, const Value& field_type) {
        return fields.emplace_back(
            assume_pattern(unifier, pattern.arguments[fields.size()], &binder, field_type, reader));
      },
      [&](const Value& left, const Value& right) {
        if (unifier.assume(left, right) == Unified::impossible) reader.impossible(pattern);
      });
  return make_constructor(shape, fields);
}

/// In the `implicit` dialect. False if the equations turn out to be impossible.
inline bool keep_stuck_equations(Checker& checker, Unifier& unifier) {
  if (!checker.module->infers) return true;
  checker.module->keeps_equations |= !unifier.stuck().empty();
  return unifier.keep_stuck() != Unified::impossible;
}

enum class Matching : std::uint8_t { possible, known_to_differ, impossible };

/// Assumes that the scrutinee is the pattern, unless it is known not to be.
inline Matching assume_match(Checker& checker, Unifier& unifier, const Value& scrutinee, const Value& pattern,
                             Effort effort) {
  {
    Refinement::Extent learned(checker.evaluator.refinement());
    if (unifier.assume(scrutinee, pattern, effort) == Unified::impossible) return Matching::known_to_differ;
    learned.keep();
  }
  return keep_stuck_equations(checker, unifier) ? Matching::possible : Matching::impossible;
}

}  // namespace pi
