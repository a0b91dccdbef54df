// The telescopes of a datatype, and walking along one.
#pragma once

#include <ranges>

#include "typecheck/kernel/levels.hpp"

namespace pi::kernel {

inline const Datatype& datatype_of(const Data<Z>& type) {
  return std::get<Datatype>(type.use.declaration->content);
}

/// Null if the datatype has none of that name, or is still being declared.
inline const Constructor* find_constructor(const Data<Z>& type, Name name) {
  const auto& constructors = type.use.declaration->found.constructors;
  const auto found = constructors.find(name);
  return found == constructors.end() ? nullptr : found->second;
}

/// The fields of one of the constructors of `type`, at its parameters.
inline Telescope<Z> fields_of(const Data<Z>& type, const Constructor& constructor) {
  return instantiate(at_levels(type.use.levels, constructor.fields),
                     std::views::transform(type.arguments, &Argument<Z>::term));
}

/// Goes through a telescope in order. `field(parameter, type)` gives the value of each declaration, or a
/// suspension of it, and `equation(left, right)` is told of each equation.
template <class Field, class Equation> void walk(Telescope<Z> rest, Field field, Equation equation) {
  while (!rest.is<TelescopeSyntax::End>()) {
    if (const auto* entry = rest.as<TelescopeSyntax::Declare>()) {
      rest = instantiate(entry->rest, field(entry->rest.pattern().name, entry->type));
    } else {
      const auto& [left, right, after] = rest.get<TelescopeSyntax::Equate>();
      equation(left, right);
      rest = Telescope<Z>(after);
    }
  }
}

}  // namespace pi::kernel
