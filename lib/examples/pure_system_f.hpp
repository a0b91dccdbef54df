// System F with one syntax and one scope for types and terms. The idea: a scoped reader carries what is known
// of each variable, here its type and the user's name for it, and `local` takes it under a binder.
#pragma once

#include <rebound/rebound.hpp>
#include <string>

#include "type_error.hpp"

namespace examples::pure_system_f {

using rebound::generic, rebound::S, rebound::Var, rebound::Z, rebound::abstract::N;

template <class N> struct Kind {};
template <class N> struct Forall;
template <class N> struct Arrow;
template <class N> struct Lam;
template <class N> struct App;
template <class N> struct TypeLam;
template <class N> struct TypeApp;
struct Terms : rebound::Syntax<Var, Kind, Forall, Arrow, Lam, App, TypeLam, TypeApp> {};
template <class N> using Exp = rebound::Term<Terms, N>;
template <class N> using Bind = rebound::NamedBind<Terms, std::string, N>;

template <class N> struct Forall {
  Bind<N> binder;
};
template <class N> struct Arrow {
  Exp<N> domain, codomain;
};
template <class N> struct Lam {
  Exp<N> domain;
  Bind<N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};
template <class N> struct TypeLam {
  Bind<N> binder;
};
template <class N> struct TypeApp {
  Exp<N> function, argument;
};

/// A type variable has the type `Kind`.
template <class N> struct Variables {
  rebound::Context<Terms, N> types;
  rebound::ValueEnv<std::string, N> names;
};
template <class N> using Reader = rebound::Reader<rebound::Family<Variables>, N>;

/// Calls `judge(reader, body)` under a binder whose variable has that type.
template <class Judge>
auto under(const Reader<N>& reader, const Bind<N>& binder, const Exp<N>& type, Judge judge) {
  return reader.local(
      [&](const Variables<N>& outer) {
        return Variables<S<N>>{outer.types.extend(type), outer.names.cons(binder.pattern().name)};
      },
      [&](const Reader<S<N>>& inner) { return judge(inner, binder.body()); });
}

/// Throws `TypeError` unless `e` is a type.
inline void check_type(const Reader<N>& reader, const Exp<N>& e) {
  e.match(
      [&](const Var<N>& var) {
        if (!reader->types[var.index].is<Kind>())
          throw TypeError(reader->names[var.index] + " is not a type");
      },
      [&](const Forall<N>& forall) { under(reader, forall.binder, Kind<N>{}, generic<check_type>); },
      [&](const Arrow<N>& arrow) {
        check_type(reader, arrow.domain);
        check_type(reader, arrow.codomain);
      },
      [](const auto&) { throw TypeError("not a type"); });
}

/// The type of a term. It throws `TypeError` if there is none.
inline Exp<N> infer(const Reader<N>& reader, const Exp<N>& e) {
  return e.match(
      [&](const Var<N>& var) {
        Exp<N> type = reader->types[var.index];
        if (type.is<Kind>()) throw TypeError(reader->names[var.index] + " is not a term");
        return type;
      },
      [&](const Lam<N>& lam) -> Exp<N> {
        check_type(reader, lam.domain);
        // No type mentions a term variable, but with one scope that takes a check at run time.
        const auto codomain = strengthen(under(reader, lam.binder, lam.domain, generic<infer>));
        if (!codomain) throw TypeError("a type depends on " + lam.binder.pattern().name);
        return Arrow<N>{lam.domain, *codomain};
      },
      [&](const App<N>& app) {
        const auto arrow = expect<Arrow>(infer(reader, app.function), "not a function");
        if (infer(reader, app.argument) != arrow.domain) throw TypeError("the argument has another type");
        return arrow.codomain;
      },
      [&](const TypeLam<N>& lam) -> Exp<N> {
        return Forall<N>{{lam.binder.pattern(), under(reader, lam.binder, Kind<N>{}, generic<infer>)}};
      },
      [&](const TypeApp<N>& app) {
        check_type(reader, app.argument);
        return instantiate(expect<Forall>(infer(reader, app.function), "not polymorphic").binder,
                           app.argument);
      },
      [](const auto&) -> Exp<N> { throw TypeError("not a term"); });
}

inline Exp<Z> type_of(const Exp<Z>& e) { return generic<infer>(Reader<Z>({}), e); }

}  // namespace examples::pure_system_f
