// Each of these knows one family of slips, and gives the error for the first that the evidence bears out.
#pragma once

#include "syntax/slips/suspect.hpp"

namespace pi::slips {

using Slip = std::optional<Diagnostic>;

// branches.cpp
Slip misplaced_branch(const Suspect& suspect);

// layout.cpp
Slip misplaced_constructor(const Suspect& suspect);
Slip misplaced_declaration(const Suspect& suspect);

// binders.cpp
Slip foreign_lambda(const Suspect& suspect);
Slip foreign_quantifier(const Suspect& suspect);
Slip foreign_binder(const Suspect& suspect);
Slip unbound_variables(const Suspect& suspect);

// declarations.cpp
Slip foreign_declaration(const Suspect& suspect);
Slip foreign_datatype(const Suspect& suspect);
Slip where_clause(const Suspect& suspect);

// terms.cpp
Slip old_annotation(const Suspect& suspect);
Slip foreign_match(const Suspect& suspect);
Slip foreign_literal(const Suspect& suspect);
Slip foreign_let(const Suspect& suspect);
Slip star_as_times(const Suspect& suspect);
Slip bare_constructor(const Suspect& suspect);

}  // namespace pi::slips
