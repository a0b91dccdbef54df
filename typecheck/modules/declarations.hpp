// The rules for declarations.
#pragma once

#include <span>

#include "typecheck/modules/setting.hpp"

namespace pi {

/// Checks declarations in order, into `checker.module`.
void check_declarations(Checker& checker, std::span<const named::Declaration> declarations,
                        const Setting& setting);

void check_declaration(Checker& checker, const named::Declaration& declaration, const Setting& setting);

// fail.cpp
void check_fail(Checker& checker, const named::Declaration& whole, const Setting& setting);

/// Whether the check has been interrupted, or has reached so many limits that going on would only waste time.
bool has_given_up(const Checker& checker);

/// If `declarations` start with `x : T` and `x = a`, and `T` is no function type, `a` may solve the unknowns
/// that `T` leaves. Gives how many declarations it has accepted; if none, it has reported nothing.
std::size_t check_constant(Checker& checker, std::span<const named::Declaration> declarations,
                           const Setting& setting);

}  // namespace pi
