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
  /// The weak head normal form, which is never `Delayed`. Inlined, so that only a call costs a call.
  [[gnu::always_inline]] static Ref eval_in(Budget& budget, const Values<N>& env, View<N> term) {
    if (const auto* var = term.as<Var>()) {
      const Ref& value = env[var->index];
      force(budget, *value);
      return value;
    }
    if (const auto* app = term.as<App>()) return call(budget, env, *app);
    return term.is<Lam>() ? make(Function{{env, term}}) : make(term.get<Bool>().value);
  }

  /// The normal form of a value whose variables are in `scope`.
  [[gnu::flatten]] static Exp<N> quote_in(Budget& budget, Size<N> scope, const Ref& value) {
    rebound::check_stack();
    budget.spend();
    force(budget, *value);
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

  [[gnu::always_inline]] static Ref delay(const Values<N>& env, View<N> term) {
    if (const auto* var = term.as<Var>()) return env[var->index];
    return term.is<Lam>() ? make(Function{{env, term}}) : make(Delayed{{env, term}});
  }

  [[gnu::always_inline]] static void force(Budget& budget, Value& value) {
    if (std::holds_alternative<Delayed>(value.form)) run(budget, value);
  }

  [[gnu::flatten, gnu::noinline]] static void run(Budget& budget, Value& delayed) {
    const Ref result = eval(budget, std::get<Delayed>(delayed.form).term);
    if (const auto* function = std::get_if<Function>(&result->form)) {
      delayed.form.emplace<Function>(*function);
    } else {
      delayed.form = result->form;
    }
  }

  static Code enter(const Function& function, Ref argument) {
    return function.lam.open([&](const auto& env, auto lam) {
      return close(lam.template get<Lam>().binder, env, std::move(argument));
    });
  }

  /// A loop, so that a call in tail position takes no stack.
  [[gnu::flatten, gnu::noinline]] static Ref call(Budget& budget, const Values<N>& env, const App<N>& app) {
    rebound::check_stack();
    Ref function = eval_in(budget, env, app.function);
    Ref argument = delay(env, app.argument);
    while (const auto* lam = std::get_if<Function>(&function->form)) {
      budget.spend();
      const Code body = enter(*lam, std::move(argument));
      if (body.form() != rebound::form_of<Terms, App>) return eval(budget, body);
      argument = body.open([&](const auto& inner, auto term) {
        const auto& next = term.template get<App>();
        function = generic<eval_in>(budget, inner, next.function);
        return generic<delay>(inner, next.argument);
      });
    }
    return make(Stuck{std::move(function), std::move(argument)});
  }
};

}  // namespace lambda::nbe
