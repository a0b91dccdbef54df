// Constants and nested patterns. The idea: a pattern is any type that knows how many variables it binds.
//
// The language is a template so that pat_by_hand.hpp can reuse it. `Pat` itself has derived traversals.
#pragma once

#include <rebound/rebound.hpp>
#include <string>
#include <vector>

namespace examples::pat {

using rebound::Var, rebound::abstract::N;

/// A variable if there is no constant, and otherwise the constant applied to patterns.
struct Pattern {
  std::optional<std::string> constant;
  std::vector<Pattern> arguments;

  std::size_t size() const {
    std::size_t count = constant ? 0 : 1;
    for (const Pattern& argument : arguments) count += argument.size();
    return count;
  }
  friend bool operator==(const Pattern&, const Pattern&) = default;
};

/// The syntax and the semantics of the language `L`, which derives from this.
template <class L> struct Calculus {
  template <class N> using Exp = rebound::Term<L, N>;
  template <class N> using Branch = rebound::PatternBind<L, Pattern, N>;

  template <class N> struct Lam {
    rebound::Bind<L, N> binder;
  };
  template <class N> struct App {
    Exp<N> function, argument;
  };
  template <class N> struct Con {
    std::string name;
  };
  template <class N> struct Case {
    Exp<N> scrutinee;
    std::vector<Branch<N>> branches;
  };

  using Forms = typename rebound::Syntax<Var, Lam, App, Con, Case>::Forms;
  using Note = rebound::NoNote;

  /// Whether a value fits the pattern. It adds the parts that the variables stand for to `parts`.
  static bool matches(const Pattern& pattern, Exp<N> value, std::vector<Exp<N>>& parts) {
    if (!pattern.constant) {
      parts.push_back(value);
      return pattern.arguments.empty();
    }
    std::vector<Exp<N>> arguments;
    while (const auto* app = value.template as<App>()) {
      arguments.insert(arguments.begin(), app->argument);
      value = app->function;
    }
    const auto* head = value.template as<Con>();
    return head != nullptr && head->name == *pattern.constant &&
           std::ranges::equal(pattern.arguments, arguments, [&](const Pattern& inner, const Exp<N>& part) {
             return matches(inner, part, parts);
           });
  }

  /// The body of the first branch that fits the value.
  static std::optional<Exp<N>> choose(const Exp<N>& value, const std::vector<Branch<N>>& branches) {
    for (const Branch<N>& branch : branches) {
      std::vector<Exp<N>> parts;
      if (matches(branch.pattern(), value, parts)) return instantiate(branch, parts);
    }
    return std::nullopt;
  }

  /// Big-step evaluation by value. A case that no branch fits is stuck, and stays.
  static Exp<N> eval_in(const Exp<N>& e) {
    if (const auto* app = e.template as<App>()) {
      const App<N> values{eval_in(app->function), eval_in(app->argument)};
      const auto* lam = values.function.template as<Lam>();
      return lam != nullptr ? eval_in(instantiate(lam->binder, values.argument)) : values;
    }
    if (const auto* match = e.template as<Case>()) {
      const Exp<N> value = eval_in(match->scrutinee);
      const auto body = choose(value, match->branches);
      return body ? eval_in(*body) : Case<N>{value, match->branches};
    }
    return e;
  }

  /// One step of the same evaluation; nothing once it has ended.
  static std::optional<Exp<N>> step_in(const Exp<N>& e) {
    if (const auto* app = e.template as<App>()) {
      if (const auto function = step_in(app->function)) return App<N>{*function, app->argument};
      if (const auto argument = step_in(app->argument)) return App<N>{app->function, *argument};
      if (const auto* lam = app->function.template as<Lam>()) return instantiate(lam->binder, app->argument);
    }
    if (const auto* match = e.template as<Case>()) {
      if (const auto scrutinee = step_in(match->scrutinee)) return Case<N>{*scrutinee, match->branches};
      return choose(match->scrutinee, match->branches);
    }
    return std::nullopt;
  }

  static constexpr auto eval = rebound::generic<eval_in>;
  static constexpr auto step = rebound::generic<step_in>;

 private:
  friend L;
  Calculus() = default;
};

struct Pat : Calculus<Pat> {};

}  // namespace examples::pat
