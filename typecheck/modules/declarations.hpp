// The rules for declarations.
#pragma once

#include <span>

#include "typecheck/checker.hpp"

namespace pi {

/// In a file a name is declared once, and a declaration that fails still leaves its name. In the REPL a name
/// can be declared again, and one that fails or has a hole leaves things as they were.
enum class Setting : std::uint8_t { file, repl };

/// Checks declarations in order, into `checker.module`.
void check_declarations(Checker& checker, std::span<const named::Declaration> declarations, Setting setting);

/// Whether the check has been interrupted, or has reached so many limits that going on would only waste time.
bool has_given_up(const Checker& checker);

}  // namespace pi
