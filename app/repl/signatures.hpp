// Datatypes and constructors are always applied in full, so they have no types. These are the function
// types that they would have.
#pragma once

#include <string>
#include <vector>

#include "typecheck/modules/session.hpp"

namespace pi::app {

/// Such as `Type -> Nat -> Type`. Empty if the declaration did not parse.
std::string type_of(const Session& session, const Datatype& datatype);

/// Such as `[m : Nat] -> A -> Vec A m -> Vec A (Succ m)`, with the parameters left free. An equation that
/// cannot be put into the result follows as a comment.
std::string type_of(const Session& session, const Datatype& datatype, const Constructor& constructor);

}  // namespace pi::app
