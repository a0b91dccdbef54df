// Between trees and the terms of a library language with the constructors `Lam`, `App` and `Bool`.
#pragma once

#include <rebound/substitute.hpp>

#include "tree.hpp"

namespace study {

using rebound::generic, rebound::Var, rebound::Z, rebound::abstract::M, rebound::abstract::N;

template <class L, template <class> class Lam, template <class> class App, template <class> class Bool>
struct Conversion {
  template <class N> using Exp = rebound::Term<L, N>;

  static Exp<Z> load(const Tree& tree) { return generic<load_in>(rebound::size_of<Z>, tree); }
  static Tree unload(const Exp<Z>& term) { return generic<unload_in>(term); }

  static Exp<N> load_in(rebound::Size<N> scope, const Tree& tree) {
    if (tree->kind == Kind::abstraction) return Lam<N>{generic<load_in>(scope.next(), tree->left)};
    if (tree->kind == Kind::application)
      return App<N>{load_in(scope, tree->left), load_in(scope, tree->right)};
    if (tree->kind == Kind::constant) return Bool<N>{tree->number != 0};
    const auto index = index_at(scope, tree->number);
    if (!index) throw std::invalid_argument("the term is not closed");
    return Var<N>{*index};
  }

  static Tree unload_in(const Exp<N>& term) {
    if (const auto* lam = term.template as<Lam>()) return abstraction(generic<unload_in>(lam->binder.body()));
    if (const auto* app = term.template as<App>())
      return application(unload_in(app->function), unload_in(app->argument));
    if (const auto* constant = term.template as<Bool>()) return node(Kind::constant, constant->value ? 1 : 0);
    if (const auto* var = term.template as<Var>()) return variable(var->index.distance());
    throw std::invalid_argument("the term has a constructor that trees lack");
  }
};

}  // namespace study
