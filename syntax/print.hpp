// The named tree as text that parses back to the same tree.
#pragma once

#include <string>

#include "syntax/named.hpp"

namespace pi {

inline constexpr int default_width = 100;

/// Lines are broken to fit `width` where the layout rule allows.
std::string print(const named::Expr& expr, int width = default_width);
std::string print(const named::Declaration& declaration, int width = default_width);
std::string print(const named::Module& module, int width = default_width);
std::string print(const named::Pattern& pattern);

/// For use inside a sentence: the branches of a `case` go in braces.
std::string print_on_one_line(const named::Expr& expr);

}  // namespace pi
