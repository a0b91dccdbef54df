// Terms that are seen to have a type without a judgement of their own.
#pragma once

#include "typecheck/rules/context.hpp"

namespace pi {

/// The variable that a term is, if its use needs no check and nobody is to hear of it.
template <class N>
[[gnu::always_inline]] inline const Local* plain_variable(const Context<N>& context, const Term<N>& term) {
  const auto* variable = term.template as<Var>();
  if (variable == nullptr || !context->checker->takes_shortcuts()) return nullptr;
  const Local* local = context->entries[variable->index];
  return local->is_irrelevant ? nullptr : local;
}

/// Most arguments are variables, and most types are bare. Gives the value of such a term if it has the type
/// at a glance, and otherwise null.
template <class N>
[[gnu::always_inline]] inline const Value* plain_value(const Context<N>& context, const Term<N>& term,
                                                       const Value& type) {
  if (const Local* local = plain_variable(context, term))
    return local->type == type || are_one_datatype(local->type, type) ? &local->value : nullptr;
  if (type->kind != Kind::universe || !context->checker->takes_shortcuts()) return nullptr;
  const auto* data = term.template as<Data>();
  return data == nullptr || as_datatype(*data->datatype).is_bare ? bare_type(term) : nullptr;
}

}  // namespace pi
