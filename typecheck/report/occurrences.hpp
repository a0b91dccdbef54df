// Telling the observer about names. Each function here does nothing unless an editor is looking.
#pragma once

#include "typecheck/rules/context.hpp"

namespace pi {

void tell_of_global_in(const Context<N>& context, const Global& global, Span span);
void tell_of_constructor_in(const Context<N>& context, const Datatype& datatype,
                            const Constructor& constructor, Span span);

template <class N> void observe_local(const Context<N>& context, const Local& local, Span span) {
  if (context->checker->is_observed) [[unlikely]]
    tell_of_local(context, local, span);
}

template <class N> void observe_global(const Context<N>& context, const Global& global, Span span) {
  if (context->checker->is_observed) [[unlikely]]
    rebound::generic<tell_of_global_in>(context, global, span);
}

template <class N>
void observe_constructor(const Context<N>& context, const Datatype& datatype, const Constructor& constructor,
                         Span span) {
  if (context->checker->is_observed) [[unlikely]]
    rebound::generic<tell_of_constructor_in>(context, datatype, constructor, span);
}

void tell_of_label(const Context<N>& context, const Term<N>& function, const Labelled<N>& argument,
                   const Binder& parameter);

/// `[x := a]` names the `x` of the function's type.
inline void observe_label(const Context<N>& context, const Term<N>& function, const Term<N>& argument,
                          const Binder& parameter) {
  if (context->checker->is_observed && argument.is<Labelled>())
    tell_of_label(context, function, argument.get<Labelled>(), parameter);
}

void observe_unknown(const Context<N>& context, Span span);

/// `f : A`, or the declaration of a datatype.
std::string describe(Checker& checker, const Global& global);

/// The constructor as it is declared, under the name of its datatype.
std::string describe(const Datatype& datatype, const Constructor& constructor);

}  // namespace pi
