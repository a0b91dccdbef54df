// Values as text, in the user's own names.
#pragma once

#include <span>
#include <string>

#include "syntax/unscope.hpp"
#include "typecheck/checker.hpp"
#include "typecheck/engine/read_back.hpp"

namespace pi {

/// About three lines: what a message shows of one term.
inline constexpr std::size_t message_nodes = 80;

/// What inference supplies is hidden only in a module that has it.
/// Of variables that share a name, the innermost keeps it, and those further out are `x#1`, `x#2`, ...
std::string show_value(Checker& checker, std::span<const Local> locals, const Value& value,
                       Unfolding unfolding = Unfolding::none, std::size_t most_nodes = message_nodes,
                       Supplied supplied = Supplied::hidden);

/// Calls `use(show)`, which is quicker than `show_value` for several values of one context.
using ShowValue = std::function<std::string(const Value&, Unfolding, Supplied)>;
void with_values_shown(Checker& checker, std::span<const Local> locals,
                       const std::function<void(const ShowValue&)>& use);

/// Short, and on one line.
std::string show_briefly(Checker& checker, std::span<const Local> locals, const Value& value,
                         Supplied supplied = Supplied::hidden);

/// With the annotations that it needs to check against `type` when it is pasted back.
std::string show_checkable(Checker& checker, std::span<const Local> locals, const Value& value,
                           const Value& type, Unfolding unfolding, std::size_t most_nodes);

/// What keeps a value, or one of its first parts, from reducing: the subject of a stuck case. Null if nothing
/// does.
Value stuck_part(Checker& checker, const Value& value);

Goal show_goal(Checker& checker, std::span<const Local> locals, const Value& type);

/// The source of a declaration, cut short if it is long.
std::string show_source(const Source& source, Span span);

}  // namespace pi
