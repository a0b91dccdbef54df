// Normalisation with the library, for any representation of environments and either kind of traversal.
#pragma once

#include <rebound/instantiate.hpp>

#include "convert.hpp"

namespace study {

using rebound::Env, rebound::Suspension;

/// The syntax of the language `L`, which derives from this.
template <class L, class Chosen> struct Calculus {
  template <class N> struct Lam {
    rebound::Bind<L, N> binder;
  };
  template <class N> struct App {
    rebound::Term<L, N> function, argument;
  };
  template <class N> struct Bool {
    bool value;
  };
  using Forms = typename rebound::Syntax<Var, Lam, App, Bool>::Forms;
  using Note = rebound::NoNote;
  using Representation = Chosen;

 private:
  friend L;
  Calculus() = default;
};

template <class Chosen = rebound::Defunctionalised<>> struct Derived : Calculus<Derived<Chosen>, Chosen> {};

struct ByHand : Calculus<ByHand, rebound::Defunctionalised<>> {
  template <class N> using Exp = rebound::Term<ByHand, N>;

  static Exp<N> substitute(const Env<ByHand, M, N>& env, const Exp<M>& e) {
    return e.match([&](const Var<M>& var) { return env[var.index]; },
                   [&](const Lam<M>& lam) -> Exp<N> { return Lam<N>{rebound::substitute(env, lam.binder)}; },
                   [&](const App<M>& app) -> Exp<N> {
                     rebound::check_stack();
                     return App<N>{substitute(env, app.function), substitute(env, app.argument)};
                   },
                   [&](const Bool<M>& constant) -> Exp<N> { return Bool<N>{constant.value}; });
  }
};

enum class Style : std::uint8_t {
  instantiate,  ///< substitute into the body, then evaluate it
  pass_env,     ///< evaluate the body under its environment
};

enum class Arguments : std::uint8_t {
  by_name,
  by_need,  ///< an argument is its weak head normal form, computed when first needed
};

template <class L, Style style, Arguments arguments>
struct Normaliser : Conversion<L, L::template Lam, L::template App, L::template Bool> {
  template <class N> using Exp = rebound::Term<L, N>;
  template <class N> using Lam = typename L::template Lam<N>;
  template <class N> using App = typename L::template App<N>;

  static Exp<Z> eval(const Exp<Z>& e) { return generic<whnf>(e); }
  static Exp<Z> nf(const Exp<Z>& e) { return generic<nf_in>(e); }

  static Exp<N> nf_in(const Exp<N>& e) {
    if (const auto* lam = e.template as<L::template Lam>()) return Lam<N>{generic<nf_in>(lam->binder.body())};
    const auto* app = e.template as<L::template App>();
    if (app == nullptr) return e;
    const Exp<N> head = whnf(e);
    return head.template is<L::template App>() ? nf_of_arguments(head) : nf_in(head);
  }

  /// For a call that is stuck.
  static Exp<N> nf_of_arguments(const Exp<N>& e) {
    const auto* app = e.template as<L::template App>();
    return app == nullptr ? e : App<N>{nf_of_arguments(app->function), nf_in(app->argument)};
  }

  static Exp<N> whnf(const Exp<N>& e) {
    const auto* app = e.template as<L::template App>();
    if (app == nullptr) return e;
    if constexpr (style == Style::pass_env) {
      return generic<whnf_under>(Env<L, N, N>::identity(), e);
    } else {
      Exp<N> function = whnf(app->function);
      if (const auto* lam = function.template as<L::template Lam>()) return whnf(beta(*lam, app->argument));
      return App<N>{std::move(function), app->argument};
    }
  }

  static Exp<N> beta(const Lam<N>& lam, const Exp<N>& argument) {
    if constexpr (arguments == Arguments::by_need) {
      const auto later = [](const auto&, const auto& e) { return whnf(e); };
      return instantiate(lam.binder, suspend(later, Env<L, N, N>::identity(), argument));
    } else {
      return instantiate(lam.binder, argument);
    }
  }

  /// Inlined, so that only a call costs a call.
  [[gnu::always_inline]] static Exp<N> whnf_under(const Env<L, M, N>& env, const Exp<M>& e) {
    if (const auto* var = e.template as<Var>())
      return arguments == Arguments::by_need ? env[var->index] : whnf(env[var->index]);
    if (const auto* lam = e.template as<L::template Lam>()) return Lam<N>{substitute(env, lam->binder)};
    if (const auto* app = e.template as<L::template App>()) return call(env, *app);
    return substitute(env, e);
  }

  /// Only a call needs evaluating: a variable stands for a value already.
  [[gnu::always_inline]] static Suspension<L, N> delay(const Env<L, M, N>& env, const Exp<M>& e) {
    if (arguments == Arguments::by_name || e.template is<Var>()) return suspend(env, e);
    if (const auto* lam = e.template as<L::template Lam>())
      return Suspension<L, N>(Lam<N>{substitute(env, lam->binder)});
    return suspend(generic<whnf_under>, env, e);
  }

  /// A loop, so that a call in tail position takes no stack.
  [[gnu::flatten, gnu::noinline]] static Exp<N> call(const Env<L, M, N>& env, const App<M>& app) {
    rebound::check_stack();
    Exp<N> result = whnf_under(env, app.function);
    if (!result.template is<L::template Lam>()) return stuck(std::move(result), env, app);
    Suspension<L, N> argument = delay(env, app.argument);
    const auto goes_on = [&](const auto& inner, const auto& body) {
      const auto* next = body.template as<L::template App>();
      if (next == nullptr) {
        result = generic<whnf_under>(inner, body);
        return false;
      }
      result = generic<whnf_under>(inner, next->function);
      if (!result.template is<L::template Lam>()) {
        result = generic<stuck>(std::move(result), inner, *next);
        return false;
      }
      argument = generic<delay>(inner, next->argument);
      return true;
    };
    // Each round uses up `argument`, and one that goes on leaves the next there.
    const auto round = [&] {
      return instantiate_with(result.template get<L::template Lam>().binder, std::move(argument), goes_on);
    };
    while (round()) {
    }
    return result;
  }

  [[gnu::noinline]] static Exp<N> stuck(Exp<N> function, const Env<L, M, N>& env, const App<M>& app) {
    return App<N>{std::move(function), substitute(env, app.argument)};
  }
};

}  // namespace study
