// ExpSubstV: a substitution may wait at any node, and moves one node down at a time.
#include <rebound/instantiate.hpp>

#include "convert.hpp"
#include "implementation.hpp"

namespace study {
namespace {

template <class N> struct Lam;
template <class N> struct App;
template <class N> struct Sub;
template <class N> struct Bool {
  bool value;
};
struct Terms : rebound::Syntax<Var, Lam, App, Bool, Sub> {};
template <class N> using Exp = rebound::Term<Terms, N>;

template <class N> struct Lam {
  rebound::Bind<Terms, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};
/// A binder of no variables is a term with a substitution that waits.
template <class N> struct Sub {
  rebound::PatternBind<Terms, rebound::Arity<0>, N> waiting;
};

Exp<Z> wait_in(const rebound::Env<Terms, M, Z>& env, const Exp<M>& e) { return substitute(env, Sub<M>{e}); }

/// `e` under `env`, with the substitution moved into its children.
Exp<Z> push_in(const rebound::Env<Terms, M, Z>& env, const Exp<M>& e) {
  const auto* app = e.as<App>();
  if (app == nullptr) return substitute(env, e);
  return App<Z>{wait_in(env, app->function), wait_in(env, app->argument)};
}

struct Explicit : Conversion<Terms, Lam, App, Bool> {
  static Exp<Z> eval(const Exp<Z>& e) {
    const auto none = rebound::Env<Terms, Z, Z>::empty();
    if (const auto* sub = e.as<Sub>()) return eval(instantiate_with(sub->waiting, none, generic<push_in>));
    const auto* app = e.as<App>();
    if (app == nullptr) return e;
    const Exp<Z> function = eval(app->function);
    const auto* lam = function.as<Lam>();
    if (lam == nullptr) return App<Z>{function, app->argument};
    const auto later = [](const auto&, const Exp<Z>& argument) { return eval(argument); };
    return eval(instantiate_with(lam->binder, suspend(later, none, app->argument), generic<wait_in>));
  }
};

}  // namespace

Job by_explicit_substitution(const Workload& workload) { return job_of<Explicit>(workload); }

}  // namespace study
