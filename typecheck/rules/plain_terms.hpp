// Terms that are seen to have a type without a judgement of their own.
#pragma once

#include "typecheck/rules/context.hpp"

namespace pi {

/// Most arguments are variables, and most types are bare. Gives the value of such a term if it has the type at
/// a glance, and otherwise null.
template <class N>
[[gnu::always_inline]] inline const Value* plain_value(const Context<N>& context, const Term<N>& term,
                                                       const Value& type) {
  const Checker& checker = *context->checker;
  if (checker.inference != nullptr || checker.is_observed) return nullptr;
  if (const auto* variable = term.template as<Var>()) {
    const Local& local = *context->entries[variable->index];
    return (local.type == type || are_one_datatype(local.type, type)) && !local.is_irrelevant ? &local.value : nullptr;
  }
  if (type->kind != Kind::universe) return nullptr;
  const auto* data = term.template as<Data>();
  return data == nullptr || as_datatype(*data->datatype).is_bare ? bare_type(term) : nullptr;
}

}  // namespace pi
