// From names to well-scoped terms. The idea: a `NameMap` hands out the only indices there are, so the one
// thing that can go wrong, an unbound name, is a case that you have to handle.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "lc.hpp"

namespace examples::scope_check {

using lc::Exp, rebound::generic, rebound::Z, rebound::abstract::N;

/// A term as a parser would give it.
struct Named {
  enum class Form : std::uint8_t { variable, lambda, application };
  Form form;
  std::string name;
  std::vector<Named> parts;
};

inline Named variable(std::string name) { return {Named::Form::variable, std::move(name), {}}; }
inline Named lambda(std::string name, Named body) {
  return {Named::Form::lambda, std::move(name), {std::move(body)}};
}
inline Named application(Named function, Named argument) {
  return {Named::Form::application, {}, {std::move(function), std::move(argument)}};
}

struct Unbound : std::runtime_error {
  explicit Unbound(const std::string& name) : std::runtime_error(name + " is not in scope") {}
};

inline Exp<N> resolve_in(const rebound::NameMap<std::string, N>& names, const Named& term) {
  constexpr auto resolve = generic<resolve_in>;
  if (term.form == Named::Form::application) {
    return lc::App<N>{resolve(names, term.parts.front()), resolve(names, term.parts.back())};
  }
  if (term.form == Named::Form::lambda) {
    return lc::Lam<N>{
        names.with(term.name, [&](const auto& inner) { return resolve(inner, term.parts.front()); })};
  }
  const auto index = names.find(term.name);
  if (!index) throw Unbound(term.name);
  return rebound::Var<N>{*index};
}

/// The closed term that a named one stands for. It throws `Unbound` if there is none.
inline Exp<Z> resolve(const Named& term) {
  rebound::NameTable<std::string> table;
  return generic<resolve_in>(table.empty(), term);
}

}  // namespace examples::scope_check
