// Closure conversion. The idea: a pass that changes scopes needs one case, for the constructor that it is
// about. The code of a closure is a term in `Z`, so a variable that was not captured would not compile.
#pragma once

#include <algorithm>
#include <rebound/rebound.hpp>
#include <vector>

namespace examples::closure_conversion {

using rebound::generic, rebound::Index, rebound::S, rebound::Size, rebound::Var, rebound::Z;
using rebound::abstract::N;

template <class N> struct Number {
  int value;
};
template <class N> struct Minus;
template <class N> struct Let;
template <class N> struct Lam;
template <class N> struct App;
template <class N> struct Code;
template <class N> struct Closure;
struct Terms : rebound::Syntax<Var, Number, Minus, Let, Lam, App, Code, Closure> {};
template <class N> using Exp = rebound::Term<Terms, N>;

template <class N> struct Minus {
  Exp<N> left, right;
};
template <class N> struct Let {
  Exp<N> value;
  rebound::Bind<Terms, N> body;
};
template <class N> struct Lam {
  rebound::Bind<Terms, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};

/// Binds the captured variables, and then the argument.
struct Inputs {
  std::uint32_t captured;

  std::size_t size() const { return captured + 1; }
  friend bool operator==(Inputs, Inputs) = default;
};
template <class N> struct Code {
  rebound::PatternBind<Terms, Inputs, N> binder;
};
template <class N> struct Closure {
  Exp<Z> code;
  std::vector<Exp<N>> captured;
};

/// The closure for a lambda, which captures its free variables and no others.
inline Exp<N> closure_of(Size<N> scope, const Exp<N>& lambda) {
  const std::vector<Index<N>> free = free_variables(lambda);
  const Inputs inputs{static_cast<std::uint32_t>(free.size())};
  const auto make_body = [&]<class P>(Size<P> size) {
    const auto input = [&](std::ptrdiff_t position) {
      return rebound::var<Terms>(rebound::bound_variable<Z>(size, static_cast<std::uint32_t>(position)));
    };
    // A variable that is not captured is not looked up, so its entry does not matter.
    const auto outer = rebound::Env<Terms, N, P>::from_function(
        scope, [&](Index<N> variable) { return input(std::ranges::find(free, variable) - free.begin()); });
    return substitute(outer.cons(input(inputs.captured)), lambda.get<Lam>().binder.body());
  };
  Closure<N> closure{Code<Z>{rebound::PatternBind<Terms, Inputs, Z>::bind(inputs, make_body)}, {}};
  for (const Index<N> variable : free) closure.captured.emplace_back(Var<N>{variable});
  return closure;
}

/// The term with a closure for each lambda.
inline Exp<N> convert_in(Size<N> scope, const Exp<N>& e) {
  Exp<N> inner = map_scoped_children(
      e, [&](auto passed, const auto& child) { return generic<convert_in>(passed + scope, child); });
  if (inner.is<Lam>()) return closure_of(scope, inner);
  return inner;
}

inline Exp<Z> convert(const Exp<Z>& e) { return generic<convert_in>(rebound::size_of<Z>, e); }

/// Evaluation by value, before or after the conversion. What cannot be reduced stays.
inline Exp<Z> eval(const Exp<Z>& e) {
  if (const auto* let = e.as<Let>()) return eval(instantiate(let->body, eval(let->value)));
  if (const auto* minus = e.as<Minus>()) {
    const Minus<Z> values{eval(minus->left), eval(minus->right)};
    if (!values.left.is<Number>() || !values.right.is<Number>()) return values;
    return Number<Z>{values.left.get<Number>().value - values.right.get<Number>().value};
  }
  const auto* app = e.as<App>();
  if (app == nullptr) return e;
  const App<Z> values{eval(app->function), eval(app->argument)};
  if (const auto* lam = values.function.as<Lam>()) return eval(instantiate(lam->binder, values.argument));
  const auto* closure = values.function.as<Closure>();
  if (closure == nullptr || !closure->code.is<Code>()) return values;
  std::vector<Exp<Z>> inputs = closure->captured;
  inputs.push_back(values.argument);
  return eval(instantiate(closure->code.get<Code>().binder, inputs));
}

}  // namespace examples::closure_conversion
