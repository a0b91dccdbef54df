// From the kernel's values back to the elaborator's terms: to be run by the machine, or to be shown.
#pragma once

#include "typecheck/safety/translation.hpp"

namespace pi::safety {

/// Nothing unless the value has no more nodes than are left, is closed once its variables have their values,
/// and has only names that the kernel has checked.
std::optional<Term<Z>> closed_term_of(const kernel::Value& value, kernel::Equations& equations,
                                      std::size_t& nodes_left);

/// Short, on one line, and between backquotes.
std::string in_quotes(Checker& checker, const kernel::Value& value);

}  // namespace pi::safety
