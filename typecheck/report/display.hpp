// Values as text, in the user's own names.
#pragma once

#include <span>
#include <string>

#include "typecheck/checker.hpp"
#include "typecheck/engine/read_back.hpp"

namespace pi {

/// About three lines: what a message shows of one term.
inline constexpr std::size_t message_nodes = 80;

/// Of variables that share a name, the innermost keeps it, and those further out are `x#1`, `x#2`, ...
std::string show_value(Checker& checker, std::span<const Local> locals, const Value& value,
                       Unfolding unfolding = Unfolding::none, std::size_t most_nodes = message_nodes);

/// Short, and on one line.
std::string show_briefly(Checker& checker, std::span<const Local> locals, const Value& value);

Goal show_goal(Checker& checker, std::span<const Local> locals, const Value& type);

/// The source of a declaration, cut short if it is long.
std::string show_source(const Source& source, Span span);

/// A value as far as its calls reduce within a few steps.
std::string show_reduced(Checker& checker, std::span<const Local> locals, const Value& value);

}  // namespace pi
