#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

/// Leaves all types folded, so that one of any depth takes constant time.
[[gnu::always_inline]] inline Value fold_shallowly(const Bindings<N>& env, TermView<N> term) {
  switch (term.form()) {
    case form<Ref>: return delay(env, term);
    case form<Pi>: return make<Closed>(Kind::pi, Closure(env, term));
    case form<Constant>:
      if (term.get<Constant>().keyword == Keyword::type) return make_atom(Kind::universe);
      [[fallthrough]];
    default: return make<Folded>(Kind::folded, Closure(env, term), Value(), nullptr);
  }
}

[[gnu::always_inline]] inline Value fold_part(const Bindings<N>& env, TermView<N> term) {
  if (const Var<N>* variable = term.as<Var>()) return env[variable->index];
  const Value* bare = bare_type(term);
  return bare != nullptr ? *bare : fold_shallowly(env, term);
}

[[gnu::noinline]] Value make_datatype(const Bindings<N>& env, const Data<N>& type) {
  return make_with<Compound>(Kind::datatype, &type.shape, type.arguments.size(),
                             [&](std::size_t i) { return fold_part(env, type.arguments[i].term); });
}

[[gnu::noinline]] Value make_equality(const Bindings<N>& env, const Equality<N>& type) {
  return make_with<Compound>(Kind::equality, nullptr, 2,
                             [&](std::size_t i) { return fold_part(env, i == 0 ? type.left : type.right); });
}

}  // namespace

[[gnu::noinline]] Value fold_compound_in(const Bindings<N>& env, TermView<N> term) {
  if (const Data<N>* type = term.as<Data>()) return make_datatype(env, *type);
  if (const Equality<N>* type = term.as<Equality>()) return make_equality(env, *type);
  return fold_shallowly(env, term);
}

Value fold(const Closure& closure) {
  return closure.open([](const auto& env, auto term) { return fold(env, term); });
}

Value FunctionType::codomain(Value argument) const {
  return closure_.open([&]<class M>(const Bindings<M>& env, TermView<M> term) {
    const Term<S<M>>& codomain = term.template get<Pi>().codomain.body();
    const Value* type = bare_type(codomain);
    return type != nullptr ? *type : fold<S<M>>(env.cons(std::move(argument)), codomain);
  });
}

// The types between the arguments of a call, which nothing else holds, take turns in one cell.
[[gnu::flatten]] void step_to_codomain(Value& type, Value&& argument) {
  Closure& closure = type->as<Closed>().closure;
  const bool has_stepped = type.is_unique() && closure.open([&](const auto& env, auto term) {
    const auto& codomain = term.template get<Pi>().codomain;
    if (!codomain.body().template is<Pi>()) return false;
    closure = rebound::close(codomain, env, std::move(argument));
    return true;
  });
  if (!has_stepped) type = FunctionType(type).codomain(std::move(argument));
}

}  // namespace pi
