// Making the definitions and datatypes of the module at hand, and putting them in scope.
#pragma once

#include "typecheck/checker.hpp"

namespace pi {

/// These also make the new entity the one that is being declared.
Definition& new_definition(Checker& checker, const named::Declaration& declaration);
Datatype& new_datatype(Checker& checker, const named::Declaration& declaration);

void add_constructor(Checker& checker, Datatype& datatype, const named::Constructor& written);

/// What this module itself has declared under a name, or null.
const Global* own_global(const Module& module, Symbol name);
/// The module's own name that has a signature and no definition yet, or null.
Definition* awaiting_definition(const Module& module, Symbol name);

/// Ends a definition. One that is sound unfolds from here on.
void complete(Checker& checker, Definition& definition, const named::Declaration& declaration, bool is_sound);

/// Makes its value that of its body.
void take_value_from_body(Definition& definition);

void publish(Checker& checker, const Entity& entity, Span name);

void report_duplicate(Checker& checker, const Binder& name, const Location& earlier, std::string message);

/// Puts the solutions into a definition that is about to be used, so that it runs as if it were written out.
void fill_in_definition(Checker& checker, const Global& global);

}  // namespace pi
