// Telling the observer about names. Call these only if `Checker::is_observed`.
#pragma once

#include "typecheck/rules/context.hpp"

namespace pi {

void observe_global_in(const Context<N>& context, const Global& global, Span span);
inline constexpr auto observe_global = rebound::generic<observe_global_in>;

void observe_constructor_in(const Context<N>& context, const Datatype& datatype,
                            const Constructor& constructor, Span span);
inline constexpr auto observe_constructor = rebound::generic<observe_constructor_in>;

void observe_unknown(const Context<N>& context, Span span);

/// `f : A`, or the declaration of a datatype.
std::string describe(Checker& checker, const Global& global);

/// The constructor as it is declared, under the name of its datatype.
std::string describe(const Datatype& datatype, const Constructor& constructor);

}  // namespace pi
