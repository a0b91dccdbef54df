// Normalisation by evaluation, by need. The idea: values have no scope. They name variables by level and hold
// closures, so nothing is ever substituted or shifted.
#pragma once

#include <rebound/closure.hpp>
#include <rebound/substitute.hpp>
#include <variant>

#include "syntax.hpp"

namespace lambda::nbe {

using rebound::generic, rebound::Level, rebound::Size, rebound::Var, rebound::abstract::N;

struct Value;
using Ref = rebound::Shared<Value>;
using Code = rebound::Closure<Terms, Ref>;
template <class N> using Values = rebound::ValueEnv<Ref, N>;
template <class N> using View = rebound::TermView<Terms, N>;

/// An argument that nobody has needed yet.
struct Delayed {
  Code term;
};
struct Function {
  Code lam;
};
/// The call of something that is not a function.
struct Stuck {
  Ref function, argument;
};

struct Value {
  std::uint32_t references;
  std::variant<Delayed, Function, Stuck, Level, bool> form;

  [[gnu::noinline]] friend void destroy(Value* value) {
    rebound::destroy_flat<rebound::delete_pooled<Value>>(value);
  }
};

template <class Form> Ref make(Form form) {
  return Ref::adopt(rebound::make_pooled<Value>(1U, std::move(form)));
}

/// `Budget` has a `spend()`, which is called for each step.
template <class Budget> struct Machine {
  /// The weak head normal form, which is never `Delayed`.
  static Ref eval_in(Budget& budget, const Values<N>& env, View<N> term) {
    return term.match([&](const Var<N>& var) { return force(budget, env[var.index]); },
                      [&](const Lam<N>&) { return make(Function{{env, term}}); },
                      [&](const Bool<N>& constant) { return make(constant.value); },
                      [&](const App<N>& app) {
                        rebound::check_stack();
                        return call(budget, eval_in(budget, env, app.function), delay(env, app.argument));
                      });
  }

  /// The normal form of a value whose variables are in `scope`.
  static Exp<N> quote_in(Budget& budget, Size<N> scope, const Ref& lazy) {
    rebound::check_stack();
    budget.spend();
    const Ref value = force(budget, lazy);
    if (const auto* function = std::get_if<Function>(&value->form)) {
      const Ref body = eval(budget, enter(*function, make(Level::after(scope))));
      return Lam<N>{generic<quote_in>(budget, scope.next(), body)};
    }
    if (const auto* stuck = std::get_if<Stuck>(&value->form)) {
      return App<N>{quote_in(budget, scope, stuck->function), quote_in(budget, scope, stuck->argument)};
    }
    if (const auto* constant = std::get_if<bool>(&value->form)) return Bool<N>{*constant};
    const auto index = std::get<Level>(value->form).in(scope);
    if (!index) throw std::logic_error("a level is out of scope");
    return Var<N>{*index};
  }

  static Closed nf(Budget& budget, const Closed& term) {
    return generic<quote_in>(budget, rebound::size_of<rebound::Z>,
                             make(Delayed{{Values<rebound::Z>(), term}}));
  }

 private:
  static Ref eval(Budget& budget, const Code& code) {
    return code.open([&](const auto& env, auto term) { return generic<eval_in>(budget, env, term); });
  }

  static Ref delay(const Values<N>& env, View<N> term) {
    const auto* var = term.as<Var>();
    return var != nullptr ? env[var->index] : make(Delayed{{env, term}});
  }

  static Ref force(Budget& budget, const Ref& value) {
    if (const auto* delayed = std::get_if<Delayed>(&value->form))
      value->form = eval(budget, delayed->term)->form;
    return value;
  }

  static Code enter(const Function& function, Ref argument) {
    return function.lam.open([&](const auto& env, auto lam) {
      return close(lam.template get<Lam>().binder, env, std::move(argument));
    });
  }

  /// A loop, so that a call in tail position takes no stack.
  static Ref call(Budget& budget, Ref function, Ref argument) {
    while (const auto* lam = std::get_if<Function>(&function->form)) {
      budget.spend();
      const Code body = enter(*lam, std::move(argument));
      if (body.form() != rebound::form_of<Terms, App>) return eval(budget, body);
      argument = body.open([&](const auto& env, auto term) {
        const auto& app = term.template get<App>();
        function = generic<eval_in>(budget, env, app.function);
        return generic<delay>(env, app.argument);
      });
    }
    return make(Stuck{std::move(function), std::move(argument)});
  }
};

}  // namespace lambda::nbe
