// How the examples' type checkers refuse a program.
#pragma once

#include <stdexcept>

namespace examples {

struct TypeError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The fields of `type`, which must have that constructor.
template <template <class> class Constructor, class Type>
auto expect(const Type& type, const char* otherwise) {
  if (const auto* fields = type.template as<Constructor>()) return *fields;
  throw TypeError(otherwise);
}

}  // namespace examples
