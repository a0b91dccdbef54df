// The language that the library's tests use.
#pragma once

#include <rebound/read.hpp>
#include <rebound/rebound.hpp>
#include <rebound/show.hpp>

#include "tests/support/catch.hpp"

namespace test {

using namespace rebound;
using abstract::M;
using abstract::N;
using N1 = Nat<1>;
using N2 = Nat<2>;
using N3 = Nat<3>;

/// A pattern whose size is known at run time only.
struct Several {
  std::uint32_t count;
  std::size_t size() const { return count; }
  friend bool operator==(Several, Several) = default;
};

template <class N> struct Number {
  int value;
};
template <class N> struct Lam;
template <class N> struct App;
template <class N> struct Split;
template <class N> struct Many;
template <class N> struct Typed;
template <class N> struct List;
template <class N> struct Data;
struct Language : Syntax<Var, Number, Lam, App, Split, Many, Typed, List, Data> {};
template <class N> using Exp = Term<Language, N>;
using Telescopes = TelescopeSyntax<Language, std::string>;

template <class N> struct Lam {
  NamedBind<Language, std::string, N> binder;
};
template <class N> struct App {
  Exp<N> function, argument;
};
template <class N> struct Split {
  PatternBind<Language, Arity<2>, N> binder;
};
template <class N> struct Many {
  PatternBind<Language, Several, N> binder;
};

/// A scoped pattern: one variable with its type.
template <class N> struct Annotation {
  using Bound = N1;
  Exp<N> type;
};
template <class N> struct Typed {
  PatternBind<Language, Family<Annotation>, N> binder;
};
template <class N> struct List {
  std::vector<Exp<N>> elements;
  std::optional<Exp<N>> tail;
  Hint<int> line;
};
template <class N> struct Data {
  PatternBind<Language, Telescopes, N> binder;
};

template <class Scope = Z> Exp<Scope> parse(std::string_view text) { return read<Language, Scope>(text); }
template <class Scope = Z> Exp<Scope> number(int value) { return Number<Scope>{value}; }

/// A term whose free variables are a, b and c, of which c is the innermost.
inline Exp<N3> open_term(const std::string& text) {
  const Exp<Z> closed = parse("(Lam [a] (Split [b c] " + text + "))");
  return closed.as<Lam>()->binder.body().as<Split>()->binder.body();
}

inline constexpr Index<N3> index_a = innermost<Z>.shifted().shifted();
inline constexpr Index<N3> index_b = innermost<N1>.shifted();
inline constexpr Index<N3> index_c = innermost<N2>;

/// The value of an optional that has to have one.
template <class T> T present(const std::optional<T>& value) {
  if (!value) throw std::logic_error("an optional is empty");
  return *value;
}

/// Runs `work` on a stack that a recursion as deep as `deep` would overflow.
template <class Work> void on_small_stack(Work work) { run_on_deep_stack(work, std::size_t{2} << 20); }
inline constexpr int deep = 200'000;

}  // namespace test
