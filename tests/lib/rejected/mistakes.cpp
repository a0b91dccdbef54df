// Scope mistakes that must not compile. As it stands, the file holds the right twin of each and compiles;
// with one of the macros defined, that twin is swapped for the wrong one.
#include <rebound/context.hpp>
#include <rebound/equality.hpp>
#include <rebound/instantiate.hpp>
#include <rebound/value_env.hpp>
#include <span>

using namespace rebound;
using abstract::M;
using abstract::N;

template <class N> struct Lam;
template <class N> struct App;
struct L : Syntax<Var, Lam, App> {};
template <class N> using Exp = Term<L, N>;
template <class N> struct Lam {
  Bind<L, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};

struct Several {
  std::size_t size() const;
};
using Branch = PatternBind<L, Several, N>;

/// Has the variables of `L` on the side.
template <class G> struct Quote {
  At<L, G> quoted;
};
struct Meta : Syntax<Var, Quote> {
  using Side = L;
};

Exp<N> eta_expand(const Exp<N>& f) {
#ifdef MISSING_SHIFT
  return Lam<N>{{App<S<N>>{f, Var<S<N>>{innermost<N>}}}};
#else
  return Lam<N>{{App<S<N>>{shift(f), Var<S<N>>{innermost<N>}}}};
#endif
}

Exp<N> beta(const Bind<L, N>& binder, const Exp<N>& argument) {
#ifdef ESCAPING_BODY
  return binder.body();
#else
  return instantiate(binder, argument);
#endif
}

void open_branch(const Branch& branch) {
#if defined(ESCAPING_PATTERN_VARIABLE)
  branch.open([](auto, const auto& body) { return body; });
#elif defined(ESCAPING_POINTER)
  branch.open([](auto, const auto& body) { return &body; });
#elif defined(ESCAPING_ARRAY)
  branch.open([](auto, const auto& body) { return std::array{body}; });
#else
  branch.open([](auto, const auto& body) { return body.form(); });
#endif
}

bool compare_branches(const Branch& a, const Branch& b) {
#ifdef MIXED_PATTERNS
  return a.open([&](auto, const auto& x) { return b.open([&](auto, const auto& y) { return x == y; }); });
#else
  return open_both(a, b, [](auto, const auto& x, const auto& y) { return x == y; });
#endif
}

Exp<N> infer(const Context<L, N>& context, const Exp<N>& e);
Exp<S<N>> infer_body(const Context<L, N>& context, const Exp<N>& domain, const Bind<L, N>& binder) {
#ifdef CONTEXT_NOT_EXTENDED
  return generic<infer>(context, binder.body());
#else
  return generic<infer>(context.extend(domain), binder.body());
#endif
}

bool is_among(const Exp<N>& e, std::span<const Exp<N>> others);
bool body_is_among(const Bind<L, N>& binder, const Exp<N>& other) {
#ifdef SPAN_NOT_SHIFTED
  return generic<is_among>(binder.body(), std::array{other});
#else
  return generic<is_among>(binder.body(), std::array{shift(other)});
#endif
}

int value_under_binder(const ValueEnv<int, N>& env, Index<N> outer) {
#ifdef INDEX_NOT_SHIFTED
  return env.cons(0)[outer];
#else
  return env.cons(0)[outer.shifted()];
#endif
}

Exp<S<N>> substitute_body(const Env<L, M, N>& env, const Bind<L, M>& binder) {
#ifdef ENV_NOT_LIFTED
  return substitute(env.shifted(), binder.body());
#else
  return substitute(env.up(), binder.body());
#endif
}

auto compose(const Env<L, M, N>& first, const Env<L, N, Z>& second) {
#ifdef COMPOSED_BACKWARDS
  return second.then(first);
#else
  return first.then(second);
#endif
}

Exp<N> split(const PatternBind<L, Arity<2>, N>& binder, const Exp<N>& a, const Exp<N>& b) {
#if defined(TOO_FEW_ARGUMENTS)
  return instantiate(binder, a);
#elif defined(ARGUMENTS_OF_ANOTHER_SCOPE)
  return instantiate(binder, env_of(shift(a), shift(b)));
#else
  return instantiate(binder, env_of(a, b));
#endif
}

void enter(const Bind<L, N>& binder, const Exp<N>& argument) {
#ifdef ESCAPING_STORED_BODY
  instantiate_with(binder, argument, [](const auto&, const auto& body) { return body; });
#else
  instantiate_with(binder, argument, [](const auto& env, const auto& body) { return substitute(env, body); });
#endif
}

Index<S<Z>> only_variable() {
#ifdef INDEX_FROM_NUMBER
  return {{}, 1};
#else
  return innermost<Z>;
#endif
}

Exp<M> move_scope([[maybe_unused]] const Exp<N>& open, [[maybe_unused]] const Exp<Z>& closed) {
#ifdef WEAKENED_OPEN_TERM
  return weaken<M>(open);
#else
  return weaken<M>(closed);
#endif
}

template <class N> struct Body {
#ifdef FIELD_WITHOUT_BINDER
  Exp<S<N>> body;
#else
  Bind<L, N> body;
#endif
};
Body<S<N>> shift_field(const Body<N>& field) { return shift<L>(field); }

Term<Meta, Beside<L, S<M>, N>> under_side_binder(const Term<Meta, Beside<L, M, N>>& term) {
#ifdef SHIFTED_IN_THE_WRONG_SORT
  return shift<Meta>(term);
#else
  return shift<L>(term);
#endif
}

auto quote(const Exp<N>& e) {
#ifdef ONE_SCOPE_FOR_TWO_SORTS
  return Term<Meta, N>(Quote<N>{e});
#else
  return Term<Meta, Beside<L, N, Z>>(Quote<Beside<L, N, Z>>{e});
#endif
}
