// From elaborated declarations to the kernel's. The kernel checks what it is given, so this is trusted only
// to keep the meaning of a statement.
#pragma once

#include <bit>

#include "typecheck/kernel/kernel.hpp"
#include "typecheck/safety/subject.hpp"

namespace pi::safety {

inline kernel::Name name_of(Symbol symbol) {
  if (symbol == known::zero) return kernel::Name::zero;
  return symbol == known::succ ? kernel::Name::succ : std::bit_cast<kernel::Name>(symbol);
}

inline Symbol symbol_of(kernel::Name name) {
  if (name == kernel::Name::zero) return known::zero;
  return name == kernel::Name::succ ? known::succ : std::bit_cast<Symbol>(name);
}

/// The declaration that the kernel's was made from, or for.
inline const Entity& entity_of(const kernel::Declaration& declaration) {
  return *static_cast<const Entity*>(declaration.origin);
}

class Translation {
 public:
  Translation(kernel::Kernel& kernel, Checker& checker) : kernel_(kernel), checker_(checker) {}

  /// The members of the group, and abbreviations for the large solutions in them. They take the place of an
  /// earlier translation.
  std::vector<kernel::Declaration*> of(const Group& group);

  using Declarations = boost::unordered_flat_map<const Global*, kernel::Declaration*>;

 private:
  kernel::Kernel& kernel_;
  Checker& checker_;
  Declarations declarations_;
};

}  // namespace pi::safety
