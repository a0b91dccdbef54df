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

/// Null unless the term is a datatype without arguments.
template <class N> [[gnu::always_inline]] inline const Value* bare_type(TermView<N> term) {
  const auto* data = term.template as<Data>();
  return data != nullptr && data->arguments.empty() ? &as_datatype(*data->datatype).bare() : nullptr;
}

/// Like `delay`, but the value can be shown as it was written even after it has been evaluated.
Value fold(Closure closure);

template <class N> [[gnu::always_inline]] inline Value fold(const Bindings<N>& env, TermView<N> term) {
  if (const auto* variable = term.template as<Var>()) return env[variable->index];
  if (const Value* type = bare_type(term)) return *type;
  if (term.template is<Apply>()) return make<Folded>(Kind::folded, Closure(env, term), Value(), nullptr);
  return fold(Closure(env, term));
}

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
  Value codomain(Value argument) const {
    return closure_.open([&](const auto& env, auto term) {
      const auto& codomain = term.template get<Pi>().codomain;
      if (const Value* type = bare_type(codomain.body())) return *type;
      Closure rest = rebound::close(codomain, env, std::move(argument));
      return rest.form() == form<Pi> ? make<Closed>(Kind::pi, std::move(rest)) : fold(std::move(rest));
    });
  }

 private:
  const Closure& closure_;
};

}  // namespace pi
