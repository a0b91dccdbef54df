// Nothing on trust: no TRUSTME, no hole, and no signature without a definition.
#pragma once

#include "typecheck/safety/flaw.hpp"

namespace pi::safety {

std::vector<Flaw> check_trust(const Entity& entity);

}  // namespace pi::safety
