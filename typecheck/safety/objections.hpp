// The kernel's objections, in words.
#pragma once

#include "typecheck/checker.hpp"
#include "typecheck/kernel/answer.hpp"
#include "typecheck/safety/subject.hpp"

namespace pi::safety {

/// Nothing for the use of an unsafe name, which is reported where that name is first reached.
std::optional<Flaw> flaw_of(Checker& checker, const Group& group, const kernel::Objection& objection);

/// Those that the rules have noted. They know the places, and what elaboration has dropped.
std::vector<Flaw> noted_assumptions(const Entity& entity);

}  // namespace pi::safety
