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

/// The same, but the value can be shown as it was written even after it has been evaluated.
template <class N> Value fold(const Bindings<N>& env, TermView<N> term) {
  if (const auto* variable = term.template as<Var>()) return env[variable->index];
  if (const auto* name = term.template as<Ref>()) return as_definition(*name->global).value;
  if (term.template is<Pi>()) return make<Closed>(Kind::pi, Closure(env, term));
  if (const auto* data = term.template as<Data>(); data != nullptr && data->arguments.empty()) {
    return make<Compound>(Kind::datatype, &data->shape);
  }
  if (const auto* constant = term.template as<Constant>();
      constant != nullptr && constant->keyword == Keyword::type)
    return make_atom(Kind::universe);
  return make<Folded>(Kind::folded, Closure(env, term), Value(), nullptr);
}

inline Value fold(const Closure& closure) {
  return closure.open([](const auto& env, auto term) { return fold(env, term); });
}

/// The `a` of `subst a by p`.
inline Closure body_of_subst(const Closure& subst) {
  return subst.open([](const auto& env, auto term) { return Closure(env, term.template get<Subst>().body); });
}

/// A view of a value of the kind `pi`.
class FunctionType {
 public:
  explicit FunctionType(const Value& type) : closure_(type->as<Closed>().closure) {}

  Binder binder() const {
    return closure_.open(
        [](const auto&, auto term) { return term.template as<Pi>()->codomain.pattern().binder; });
  }
  Value domain() const {
    return closure_.open([]<class N>(const Bindings<N>& env, TermView<N> term) {
      return fold<N>(env, term.template as<Pi>()->domain);
    });
  }
  Value codomain(Value argument) const {
    return closure_.open([&](const auto& env, auto term) {
      return fold(rebound::close(term.template as<Pi>()->codomain, env, std::move(argument)));
    });
  }

 private:
  const Closure& closure_;
};

}  // namespace pi
