// Telescopes: declarations and equations, each in the scope of the declarations before it.
#pragma once

#include <vector>

#include <rebound/substitute.hpp>

namespace rebound {

/// The syntax of telescopes over the language `L`. A telescope is a term of it, so it is substituted,
/// compared and closed like any other. As the pattern of a `Binder`, it binds its declarations.
template <class L, class Name, class Position = NoNote> struct TelescopeSyntax {
  /// `(x : type) rest`
  template <class N> struct Declare {
    Term<L, N> type;
    Binder<L, Named<Name>, TelescopeSyntax, N> rest;
  };

  /// `[left = right] rest`
  template <class N> struct Equate {
    Term<L, N> left, right;
    Term<TelescopeSyntax, N> rest;
  };

  template <class N> struct End {};

  using Forms = typename Syntax<Declare, Equate, End>::Forms;
  using Note = Position;

  /// How many variables a telescope declares.
  static std::size_t size(const Term<TelescopeSyntax, abstract::N>& telescope) {
    return declared_names(telescope).size();
  }
};

/// The names that a telescope declares, outermost first.
template <class L, class Name, class Position, class N>
std::vector<Name> declared_names(TermView<TelescopeSyntax<L, Name, Position>, N> telescope) {
  using Telescope = TelescopeSyntax<L, Name, Position>;
  std::vector<Name> names;
  TermView<Telescope, detail::Erased> rest(detail::Trusted{}, telescope.node(detail::Trusted{}));
  for (;;) {
    if (const auto* entry = rest.template as<Telescope::template Declare>()) {
      names.push_back(entry->rest.pattern().name);
      rest = entry->rest.raw_body(detail::Trusted{});
    } else if (const auto* equation = rest.template as<Telescope::template Equate>()) {
      rest = equation->rest;
    } else {
      return names;
    }
  }
}

}  // namespace rebound
