// Scope mistakes that must not compile. As it stands, the file holds the right twin of each and compiles;
// with one of the macros defined, that twin is swapped for the wrong one. A comment after the macro gives
// what the first error must say.
#include <rebound/children.hpp>
#include <rebound/context.hpp>
#include <rebound/equality.hpp>
#include <rebound/instantiate.hpp>
#include <rebound/match_both.hpp>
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
#elif defined(ESCAPING_LAMBDA)          // a bound variable escapes its scope
  branch.open([](auto size, auto body) { return [=] { return std::pair(size, body); }; });
#elif defined(ESCAPING_WRAPPED_LAMBDA)  // a bound variable escapes its scope
  branch.open(
      [](auto, auto body) { return std::optional([=](decltype(body) other) { return other == body; }); });
#elif defined(ESCAPING_LOCAL_STRUCT)    // a bound variable escapes its scope
  branch.open([]<class Opened>(auto, const Opened& body) {
    struct Kept {
      int number;
      Opened body;
    };
    return Kept{1, body};
  });
#else
  branch.open([](auto, const auto& body) { return body.form(); });
  branch.open([](auto, const auto& body) { return [=] { return body.form(); }; });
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
#ifdef CONTEXT_NOT_EXTENDED  // is a shift missing
  return generic<infer>(context, binder.body());
#else
  return generic<infer>(context.extend(domain), binder.body());
#endif
}

Exp<N> apply_to(const Exp<N>& function, const Exp<N>& argument);
Exp<N> apply_body(const Bind<L, N>& binder, const Exp<N>& argument) {
#ifdef ARGUMENT_NOT_SHIFTED  // is a shift missing
  return Lam<N>{generic<apply_to>(binder.body(), argument)};
#else
  return Lam<N>{generic<apply_to>(binder.body(), shift(argument))};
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

Bind<L, M> move_binder([[maybe_unused]] const Bind<L, N>& open, [[maybe_unused]] const Bind<L, Z>& closed) {
#ifdef WEAKENED_OPEN_BINDER
  return weaken<M>(open);
#else
  return weaken<M>(closed);
#endif
}

int no_variable([[maybe_unused]] const Var<N>& open, [[maybe_unused]] const Var<Z>& closed) {
#ifdef OPEN_VARIABLE_AS_ABSURD
  return absurd<int>(open);
#else
  return absurd<int>(closed);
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

template <class N> struct Record {
#ifdef TERM_IN_A_NESTED_CLASS  // a scoped field is a term or a binder
  class Field {
   public:
    Field(int label, Exp<N> value) : label_(label), value_(std::move(value)) {}

   private:
    int label_;
    Exp<N> value_;
  };
#else
  struct Field {
    int label;
    Exp<N> value;
  };
#endif
  std::vector<Field> fields;
};
Record<S<N>> shift_record(const Record<N>& record) { return shift<L>(record); }

#if defined(PLAIN_STRUCT_THROUGH_GENERIC)  // make the struct a template of its scope
struct Filler {
  Exp<N> term;
};
Exp<N> fill(const Exp<N>& e, const Filler& filler);
auto fill_body(const Bind<L, N>& binder, const Filler& filler) {
  return generic<fill>(binder.body(), filler);
}
#elif defined(NESTED_STRUCT_THROUGH_GENERIC)  // make the struct a template of its scope
Exp<N> fill(const Exp<N>& e, const std::vector<Record<N>::Field>& fields);
auto fill_body(const Bind<L, N>& binder, const Record<N>& record) {
  return generic<fill>(binder.body(), record.fields);
}
#else
Exp<N> fill(const Exp<N>& e, const Record<N>& record);
auto fill_body(const Bind<L, N>& binder, const Record<N>& record) {
  return generic<fill>(binder.body(), shift<L>(record));
}
#endif

template <class Scope> struct Goal {
  Context<L, Scope> context;
#ifdef MEMBER_OF_ANOTHER_SCOPE  // give it the scope of its template
  Exp<N> type;
#else
  Exp<Scope> type;
#endif
};
Exp<N> solve(const Goal<N>& goal);
Exp<S<N>> solve_inside(const Goal<S<N>>& goal) { return generic<solve>(goal); }

struct Memoised : Syntax<Var> {
  struct Note {
#ifdef OPEN_TERM_IN_A_NOTE  // a term in it must be closed
    mutable std::optional<Term<Memoised, N>> value;
#else
    mutable std::optional<Term<Memoised, Z>> value;
#endif
  };
};
Term<Memoised, S<Z>> noted_variable() { return var<Memoised>(innermost<Z>); }

bool is_call(const Bind<L, N>& binder, const Exp<N>& argument) {
#ifdef POINTER_INTO_TEMPORARY  // PointerIntoTemporary
  const auto* app = instantiate(binder, argument).as<App>();
#else
  const auto app = instantiate(binder, argument).as<App>();
#endif
  return app != nullptr;
}

int form_number(const Exp<N>& e) {
#ifdef MISSING_CASE  // MatchLacksACaseFor<App
  return e.match([](const Var<N>&) { return 0; }, [](const Lam<N>&) { return 1; });
#else
  return e.match([](const Var<N>&) { return 0; }, [](const auto&) { return 1; });
#endif
}

bool are_variables(const Exp<N>& a, const Exp<N>& b) {
  const auto both = [](const Var<N>&, const Var<N>&) { return true; };
#ifdef MISSING_PAIR  // MatchLacksACaseFor<
  return match_both(a, b, both);
#else
  return match_both(a, b, both, [](const auto&, const auto&) { return false; });
#endif
}

void head_of(const Exp<N>& e) {
#if defined(POINTER_AS_TRUTH)  // declare their result type
  e.match([](const App<N>& app) { return &app; }, [](const auto&) { return false; });
#elif defined(VIEW_OF_A_RESULT)  // declare their result type
  e.match([](const App<N>& app) { return app.function; }, [&](const auto&) -> TermView<L, N> { return e; });
#else
  e.match([](const App<N>& app) { return app.function; }, [&](const auto&) { return e; });
#endif
}

#ifdef TEMPLATE_RECURSION  // call it through generic
template <class K> Exp<K> copy(const Exp<K>& e) {
  if (const auto* lam = e.template as<Lam>()) return Lam<K>{copy(lam->binder.body())};
  return e;
}
Exp<Z> copy_closed(const Exp<Z>& e) { return copy(e); }
#else
Exp<N> copy(const Exp<N>& e) {
  if (const auto* lam = e.as<Lam>()) return Lam<N>{generic<copy>(lam->binder.body())};
  return e;
}
#endif

Branch rebuild(const Branch& a, [[maybe_unused]] const Branch& b) {
  return a.open([&]([[maybe_unused]] auto size, const auto& body) {
#ifdef BOUND_AT_ANOTHER_SIZE
    return b.open([&](auto other, const auto&) { return Branch::bind(b.pattern(), other, body); });
#else
    return Branch::bind(a.pattern(), size, body);
#endif
  });
}

Exp<N> replace_children(const Exp<N>& e, const Exp<N>& filler) {
#ifdef CHILD_NOT_SHIFTED
  return map_scoped_children(e, [&](auto, const auto&) { return filler; });
#else
  return map_scoped_children(e, [&](auto passed, const auto&) { return shift(filler, passed); });
#endif
}
