// The context of a typing judgement.
#pragma once

#include <rebound/generic.hpp>
#include <rebound/reader.hpp>

#include "typecheck/checker.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {

/// A rule keeps a stack frame of its own. Inlined, all would weigh on the frame of the judgement that chooses
/// among them, which a deep term has on the stack once for each level.
#define PI_RULE [[gnu::noinline]]

/// Which irrelevant variables may be used here.
struct Stage {
  rebound::Level erased_before;  ///< in a type or an irrelevant argument: all that were bound outside it
  bool builds_type = false;      ///< in a function type that is a result: the definition's own parameters
};

/// The variables that an unknown may mention, innermost first. That of a `let` stands for its value instead.
struct Bound {
  Local local;
  rebound::Level position;
  std::uint32_t count;  ///< with those further out
  const Bound* outer;
};

template <class N> struct Locals {
  Checker* checker;
  Bindings<N> values;
  rebound::ValueEnv<const Local*, N> entries;  ///< held by the rules that bind them, or by inference
  Stage stage;
  rebound::Size<N> size;
  const Bound* bound = nullptr;                   ///< only where there is inference
  mutable std::optional<Term<N>> latest_unknown;  ///< the next one shares its arguments

  /// Outermost first.
  std::vector<Local> all() const {
    std::vector<Local> locals;
    for (const Local* local : entries.to_vector()) locals.push_back(*local);
    return locals;
  }
};

template <class N> using Context = rebound::Reader<rebound::Family<Locals>, N>;
using LocalList = boost::container::small_vector<Local, 6>;

inline Context<Z> empty_context(Checker& checker) {
  return Context<Z>(Locals<Z>{&checker, {}, {}, {}, rebound::size_of<Z>});
}

/// A variable about which nothing is known.
inline Local assume(Checker& checker, const Binder& binder, Value type) {
  Value variable = checker.evaluator.fresh_variable(binder.name);
  const rebound::Level level = variable->as<Variable>().level;
  return {binder, std::move(type), std::move(variable), level};
}

/// A message calls a value by the name of its variable, so one that is shared for speed is copied.
inline Local define(Checker& checker, const Binder& binder, Value type, Value value) {
  if (value->kind == Kind::universe) value = make_atom(Kind::universe);
  if (value->kind == Kind::datatype && value->count == 0)
    value = make<Compound>(Kind::datatype, value->as<Compound>().shape);
  return {binder, std::move(type), std::move(value), checker.evaluator.next_level()};
}

void tell_of_local_in(const Context<N>& context, const Local& local, Span span);
inline constexpr auto tell_of_local = rebound::generic<tell_of_local_in>;

/// A copy that lasts for the problems that wait. A variable is added to `bound`.
const Local* keep_local(Inference& inference, const Bound*& bound, rebound::Level position,
                        const Local& local);

template <class N, class P>
[[gnu::noinline]] Locals<Plus<P, N>> with_kept_locals(const Locals<N>& outer, rebound::Size<P> size,
                                                      const Local* locals) {
  const Bound* bound = outer.bound;
  rebound::Level next = rebound::Level::after(outer.size);
  auto entries = outer.entries.append(size, [&](std::uint32_t i) {
    return keep_local(*outer.checker->inference, bound, std::exchange(next, next.next()), locals[i]);
  });
  return {outer.checker,      outer.values.append(size, [&](std::uint32_t i) { return locals[i].value; }),
          std::move(entries), outer.stage,
          size + outer.size,  bound};
}

/// A function of its own, so that its temporaries are not on the stack once for each enclosing binder.
template <class N, class P>
[[gnu::noinline]] Locals<Plus<P, N>> with_locals(const Locals<N>& outer, rebound::Size<P> size,
                                                 const Local* locals) {
  if (outer.checker->inference != nullptr) return with_kept_locals(outer, size, locals);
  if constexpr (std::is_same_v<P, S<Z>>) {
    return {outer.checker, outer.values.cons(locals->value), outer.entries.cons(locals), outer.stage,
            size + outer.size};
  } else {
    return {outer.checker, outer.values.append(size, [&](std::uint32_t i) { return locals[i].value; }),
            outer.entries.append(size, [&](std::uint32_t i) { return locals + i; }), outer.stage,
            size + outer.size};
  }
}

/// Calls `body` with the context that has `locals[0]`, `locals[1]`, ... as well.
template <class N, class P, class Body>
[[gnu::always_inline]] inline decltype(auto) extended(const Context<N>& context, rebound::Size<P> size,
                                                      const Local* locals, Body body) {
  const auto add = [&](const Locals<N>& outer) { return with_locals(outer, size, locals); };
  return context.local(add, [&](const Context<Plus<P, N>>& inner) __attribute__((always_inline)) {
    if (inner->checker->is_observed) [[unlikely]] {
      for (const Local& local : std::span(locals, size.count()))
        tell_of_local(inner, local, local.binder.span);
    }
    return body(inner);
  });
}

template <class N, class Body>
decltype(auto) extended(const Context<N>& context, const Local& local, Body body) {
  return extended(context, rebound::size_of<S<Z>>, &local, body);
}

/// Makes the module keep a term that inference has made, since values borrow their terms.
template <class N> void keep(const Context<N>& context, const Term<N>& term) {
  context->checker->module->elaborated_terms.push_back(
      Abstraction::bind({context->size.count()}, context->size, term));
}

template <class N> Term<N> kept(const Context<N>& context, Term<N> term) {
  keep(context, term);
  return term;
}

template <class N> Value value_of_new(const Context<N>& context, const Term<N>& term) {
  keep(context, term);
  return fold<N>(context->values, term);
}

/// Weak head normal form of a type whose form a rule is about to ask for.
template <class N>
[[gnu::always_inline]] inline Value unfold_type(const Context<N>& context, const Value& type) {
  Evaluator& evaluator = context->checker->evaluator;
  evaluator.met_earlier_error();  // only what this type meets can excuse an error about it
  return evaluator.force(type);
}

/// Whether `type` is a function type, which it is then replaced by.
template <class N> [[gnu::always_inline]] inline bool unfold_to_pi(const Context<N>& context, Value& type) {
  if (type->kind == Kind::pi) return context->checker->evaluator.met_earlier_error(), true;
  Value unfolded = unfold_type(context, type);
  if (unfolded->kind != Kind::pi) return false;
  type = std::move(unfolded);
  return true;
}

}  // namespace pi
