// The fields of a constructor of an indexed datatype, as a `case` sees them. The idea: a telescope has
// entries of your own kinds, and a `ScopedRefinement` carries what its equations say to the entries after
// them.
#pragma once

#include <rebound/rebound.hpp>
#include <string>
#include <vector>

namespace examples::indexed {

using rebound::generic, rebound::Var, rebound::Z, rebound::abstract::N;

template <class N> struct Con;
struct Terms : rebound::Syntax<Var, Con> {};
template <class N> using Exp = rebound::Term<Terms, N>;

/// A constructor, of data or of a type, with its arguments.
template <class N> struct Con {
  std::string name;
  std::vector<Exp<N>> arguments;
};

/// `(x y z : type)`
template <class N> struct Fields {
  std::uint32_t count;
  Exp<N> type;
};
/// `[left = right]`
template <class N> struct Equal {
  Exp<N> left, right;
};
struct Entries : rebound::Syntax<Fields, Equal> {
  static std::size_t size(const rebound::Term<Entries, N>& entry) {
    return entry.is<Fields>() ? entry.get<Fields>().count : 0;
  }
};

using Telescopes = rebound::TelescopeOf<Terms, Entries>;
template <class N> using Telescope = rebound::Term<Telescopes, N>;
template <class N> using Known = rebound::ScopedRefinement<Terms, N>;

/// `known`, and what makes the two terms equal; nothing if they cannot be.
inline std::optional<Known<N>> unify(const Known<N>& known, const Exp<N>& a, const Exp<N>& b) {
  const Exp<N> left = known.apply(a);
  const Exp<N> right = known.apply(b);
  if (left.is<Var>() || right.is<Var>()) {
    const auto solved = left.is<Var>() ? Known<N>::of(left.get<Var>().index, right)
                                       : Known<N>::of(right.get<Var>().index, left);
    return solved ? known.join(*solved) : std::nullopt;
  }
  const Con<N>& first = left.get<Con>();
  const Con<N>& second = right.get<Con>();
  if (first.name != second.name || first.arguments.size() != second.arguments.size()) return std::nullopt;
  std::optional<Known<N>> all = known;
  for (std::size_t i = 0; all && i < first.arguments.size(); ++i)
    all = unify(*all, first.arguments[i], second.arguments[i]);
  return all;
}

/// The telescope with its equations solved and put into the entries after them; nothing if one cannot hold.
inline std::optional<Telescope<N>> solve_in(const Known<N>& known, const Telescope<N>& telescope) {
  const auto* next = telescope.as<Telescopes::Next>();
  if (next == nullptr) return telescope;
  const auto& entry = next->rest.pattern();
  if (const auto* equal = entry.as<Equal>()) {
    const auto more = unify(known, equal->left, equal->right);
    return more ? solve_in(*more, instantiate(next->rest, std::vector<Exp<N>>())) : std::nullopt;
  }
  return next->rest.open([&](auto size, const auto& rest) -> std::optional<Telescope<N>> {
    const auto solved = generic<solve_in>(known.shifted(size), rest);
    if (!solved) return std::nullopt;
    return Telescopes::Next<N>{decltype(next->rest)::bind(known.apply(entry), size, *solved)};
  });
}

/// The parameters of a datatype, which bind their variables in the fields of one of its constructors.
template <class N> struct Constructor {
  rebound::Binder<Terms, Telescopes, Telescopes, N> fields;
};
struct Declarations : rebound::Syntax<Constructor> {};

/// All that a branch for the constructor has in scope; nothing if no value is built with it.
inline std::optional<Telescope<Z>> branch_scope(const Constructor<Z>& constructor) {
  return generic<solve_in>(Known<Z>(), append(constructor.fields));
}

}  // namespace examples::indexed
