// Turning a term into a value without running it.
#pragma once

#include <algorithm>

#include "typecheck/engine/definition.hpp"

namespace pi {

/// A thunk for `term`, unless it only names a value that exists.
template <class N> [[gnu::always_inline]] inline Value delay(const Bindings<N>& env, TermView<N> term) {
  if (const auto* variable = term.template as<Var>()) return env[variable->index];
  if (const auto* name = term.template as<Ref>()) return as_definition(*name->global).value;
  return make<Closed>(Kind::thunk, Closure(env, term));
}

/// Null unless the term is a type whose uses share one value: `Type`, or a datatype without arguments.
template <class N> [[gnu::always_inline]] inline const Value* bare_type(TermView<N> term) {
  if (const auto* data = term.template as<Data>())
    return data->arguments.empty() ? &as_datatype(*data->datatype).bare() : nullptr;
  const auto* constant = term.template as<Constant>();
  return constant != nullptr && constant->universe.value != nullptr ? &constant->universe.value->value
                                                                    : nullptr;
}

Value fold_compound_in(const Bindings<N>& env, TermView<N> term);

/// Like `delay`, but the value can be shown as it was written even after it has been evaluated.
/// A datatype or an equation takes no evaluation, so only its parts are folded.
template <class N> [[gnu::always_inline]] inline Value fold(const Bindings<N>& env, TermView<N> term) {
  if (const auto* variable = term.template as<Var>()) return env[variable->index];
  if (const Value* type = bare_type(term)) return *type;
  return rebound::generic<fold_compound_in>(env, term);
}

Value fold(const Closure& closure);

/// The `a` of `subst a by p`.
inline Closure body_of_subst(const Closure& subst) {
  return subst.open([](const auto& env, auto term) { return Closure(env, term.template get<Subst>().body); });
}

/// A view of a value of the kind `pi`.
class FunctionType {
 public:
  explicit FunctionType(const Value& type) : closure_(type->as<Closed>().closure) {}

  const Binder& binder() const {
    return closure_.open([](const auto&, auto term) -> const Binder& {
      return term.template get<Pi>().codomain.pattern().binder;
    });
  }
  [[gnu::always_inline]] Value domain() const {
    return closure_.open([]<class N>(const Bindings<N>& env, TermView<N> term) __attribute__((
                             always_inline)) { return fold<N>(env, term.template get<Pi>().domain); });
  }
  Value codomain(Value argument) const;

 private:
  const Closure& closure_;
};

/// Replaces a value of the kind `pi` by its codomain.
void step_to_codomain(Value& type, Value&& argument);

}  // namespace pi
