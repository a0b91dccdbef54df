// Running one declaration or expression within the limits.
#pragma once

#include <functional>

#include "syntax/scope_check.hpp"
#include "typecheck/checker.hpp"

namespace pi {

/// Runs `work` on a fresh budget. If a limit stops it, reports that at `span`, naming `what`, and returns
/// false.
bool within_limits(Checker& checker, Span span, Symbol what, const std::function<void()>& work);

/// A scope check in the module at hand.
ScopeCheck begin_scope_check(Checker& checker, const Global* declaring);

/// Reports what a scope check found. False if it reached a limit, so that its term cannot be used.
bool end_scope_check(Checker& checker, ScopeCheck& scope);

}  // namespace pi
