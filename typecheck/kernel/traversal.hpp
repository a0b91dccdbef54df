// Going through the terms of a declaration.
#pragma once

#include <rebound/children.hpp>

#include "typecheck/kernel/declaration.hpp"

namespace pi::kernel {

/// `change(state, term)`, a function for the abstract scope, on each term of a telescope.
template <auto change, class State> Telescope<N> map_telescope(State& state, const Telescope<N>& telescope) {
  rebound::check_stack();
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    Term<N> type = change(state, entry->type);
    Telescope<S<N>> rest = rebound::generic<map_telescope<change, State>>(state, entry->rest.body());
    return {TelescopeSyntax::Declare<N>{std::move(type), {entry->rest.pattern(), std::move(rest)}},
            telescope.note()};
  }
  const auto* entry = telescope.as<TelescopeSyntax::Equate>();
  if (entry == nullptr) return telescope;
  Term<N> left = change(state, entry->left);
  Term<N> right = change(state, entry->right);
  Telescope<N> rest = map_telescope<change>(state, entry->rest);
  return {TelescopeSyntax::Equate<N>{std::move(left), std::move(right), std::move(rest)}, telescope.note()};
}

/// The same for a term, a telescope or a binder of either, in any scope.
template <auto change, class State, class Scoped> Scoped map_terms(State& state, const Scoped& scoped) {
  using Scope = rebound::ScopeOf<Scoped>;
  if constexpr (std::is_same_v<Scoped, Term<Scope>>) {
    return rebound::generic<change>(state, scoped);
  } else if constexpr (std::is_same_v<Scoped, Telescope<Scope>>) {
    return rebound::generic<map_telescope<change, State>>(state, scoped);
  } else {
    return scoped.map_body([&](auto /*size*/, const auto& body) { return map_terms<change>(state, body); });
  }
}

/// Replaces each term of a declaration. `site` is kept at the part that `change` is given.
template <auto change, class State> void change_terms(State& state, Site& site, Declaration& declaration) {
  const auto replace = [&](Part part, auto& scoped) {
    site = {&declaration, part, declaration.place};
    scoped = map_terms<change>(state, scoped);
  };
  if (auto* definition = std::get_if<Definition>(&declaration.content)) {
    replace(Part::heading, definition->type);
    if (definition->body) replace(Part::body, *definition->body);
  } else if (auto* datatype = std::get_if<Datatype>(&declaration.content)) {
    replace(Part::heading, datatype->parameters);
    for (Constructor& constructor : datatype->constructors) replace(Part::body, constructor.fields);
  } else if (auto* abbreviation = std::get_if<Abbreviation>(&declaration.content)) {
    replace(Part::body, abbreviation->body);
  }
}

}  // namespace pi::kernel
