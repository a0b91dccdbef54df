// Well-scoped terms.
//
//   a, b, A, B ::= x | f | Type | Refl | TRUSTME | PRINTME | 0 | 1 | ...
//                | (x : A) -> B | \x ... . b | a b ... | T a ... | C a ...
//                | (a : A) | a = b | let x = a in b | case a of p -> b; ...
//                | subst a by b | contra a | ?m a ...
//
// Pairs, `if`, `A * B` and `let (x, y)` are notation for constructors, datatypes and `case`.
// Elaboration removes `_`, `Labelled` and `Ascribed`, which only the `implicit` dialect has.
#pragma once

#include <memory>
#include <rebound/bind.hpp>
#include <rebound/generic.hpp>
#include <rebound/substitute.hpp>
#include <rebound/telescope.hpp>
#include <vector>

#include "syntax/global.hpp"
#include "syntax/named.hpp"

namespace pi {

using rebound::Hint;
using rebound::Plus;
using rebound::S;
using rebound::Var;
using rebound::Z;
using rebound::abstract::N;

template <class N> struct Ref;
template <class N> struct Constant;
template <class N> struct Numeral;
template <class N> struct Pi;
template <class N> struct Lambda;
template <class N> struct Apply;
template <class N> struct Data;
template <class N> struct Construct;
template <class N> struct Annotation;
template <class N> struct Equality;
template <class N> struct Let;
template <class N> struct Case;
template <class N> struct Subst;
template <class N> struct Contra;
template <class N> struct Gap;
template <class N> struct Meta;
template <class N> struct Labelled;
template <class N> struct Ascribed;
struct Metavariable;
struct Universe;

struct Language : rebound::Syntax<Var, Ref, Constant, Numeral, Pi, Lambda, Apply, Data, Construct, Annotation,
                                  Equality, Let, Case, Subst, Contra, Gap, Meta, Labelled, Ascribed> {
  using Note = Span;
};

template <class N> using Term = rebound::Term<Language, N>;
template <class N> using TermView = rebound::TermView<Language, N>;
template <template <class> class Form> inline constexpr std::uint8_t form = rebound::form_of<Language, Form>;

/// The parts of a term. Terms are moved often while they are built, which a small_vector makes slow.
template <class T> using Sequence = std::vector<T, rebound::PoolAllocator<T>>;

/// How a term was written, where there is a choice.
enum class Notation : std::uint8_t { plain, pair, conditional };

/// A constructor or a datatype, as one use of it shows it. A constructor is only its name until a type
/// is expected of it.
struct Shape {
  Symbol name;
  const Global* datatype = nullptr;  ///< for a constructor: the only datatype in scope that has it, if any
  Sequence<Brackets> brackets;       ///< one for each argument
  Notation notation = Notation::plain;

  friend bool operator==(const Shape& a, const Shape& b) {
    return a.name == b.name && a.brackets == b.brackets;
  }
};

/// `x`, `_` or `C p ...`. Each `x` and each `_` binds a variable.
struct Pattern {
  enum class Kind : std::uint8_t { variable, flat, nested };  // flat: a constructor of variables

  Kind kind = Kind::variable;
  std::uint32_t variables = 1;
  Shape shape;
  Binder head;
  Span span;
  Sequence<Pattern> arguments;

  std::size_t size() const { return variables; }
  bool is_variable() const { return kind == Kind::variable; }
  /// The variables, from left to right.
  Sequence<Binder> binders() const;

  /// Whether the two match the same values.
  friend bool operator==(const Pattern& a, const Pattern& b);
};

/// The variable of a Pi or a let.
struct Parameter {
  using Bound = S<Z>;
  Binder binder;

  friend bool operator==(const Parameter& a, const Parameter& b) {
    return a.binder.brackets == b.binder.brackets;
  }
};

/// The variables of a lambda, and of the lambdas directly inside it.
struct Parameters {
  Sequence<Binder> binders;

  std::size_t size() const { return binders.size(); }
  friend bool operator==(const Parameters& a, const Parameters& b);
};

template <class N> struct Argument {
  Term<N> term;
  Brackets brackets;
};

template <class N> using Arguments = Sequence<Argument<N>>;
template <class N> using Bind = rebound::PatternBind<Language, Parameter, N>;
template <class N> using Branch = rebound::PatternBind<Language, Pattern, N>;

/// The definition that a lambda or a case is the result of, if any. Messages show a stuck one as a call.
using Owner = Hint<const Global*>;

/// Room in a lambda for an evaluator's own use. A copy starts empty, because its variables may be others.
struct Scratch {
  struct Content {
    virtual ~Content() = default;
  };

  Scratch() = default;
  Scratch(const Scratch&) {}
  Scratch& operator=(const Scratch&) = delete;
  friend bool operator==(const Scratch&, const Scratch&) { return true; }

  mutable std::unique_ptr<Content> content;
  mutable std::uint32_t uses = 0;
};

// clang-format off
template <class N> struct Ref        { const Global* global; };
template <class N> struct Constant   { Keyword keyword; Hint<const Universe*> universe; };
template <class N> struct Numeral    { std::uint64_t value; Hint<const Global*> only_datatype; };
template <class N> struct Pi         { Term<N> domain; Bind<N> codomain; };
template <class N> struct Lambda     { rebound::PatternBind<Language, Parameters, N> body; Owner owner; Scratch scratch; };
template <class N> struct Apply      { Term<N> head; Arguments<N> arguments; };
template <class N> struct Data       { const Global* datatype; Shape shape; Arguments<N> arguments; Hint<Span> name_span; };
template <class N> struct Construct  { Shape shape; Arguments<N> arguments; Hint<Span> name_span; };
template <class N> struct Annotation { Term<N> term, type; };
template <class N> struct Equality   { Term<N> left, right; };
template <class N> struct Let        { Term<N> value; Bind<N> body; };
template <class N> struct Case       { Term<N> scrutinee; Sequence<Branch<N>> branches; Hint<Notation> notation; Owner owner; };
template <class N> struct Subst      { Term<N> body, proof; };
template <class N> struct Contra     { Term<N> proof; };
template <class N> struct Meta       { const Metavariable* variable; Sequence<Term<N>> arguments; };  // `_` has neither
template <class N> struct Labelled   { Symbol label; Hint<Span> label_span; Term<N> value; };         // [x := a]
template <class N> struct Ascribed   { Term<N> variable, type, body; };                               // \(x : A). b
// clang-format on

/// Stands for a name that did not resolve, or, with the name `_`, for what a message leaves out.
template <class N> struct Gap {
  Symbol name;
};

/// Binds variables that need no names.
struct Nameless {
  std::uint32_t count;

  std::size_t size() const { return count; }
  friend bool operator==(const Nameless&, const Nameless&) = default;
};

/// A term of any scope, with that scope bound.
using Abstraction = rebound::PatternBind<Language, Nameless, Z>;

/// Something that inference is to find. It is closed, and each use gives it the variables that it may
/// mention.
struct Metavariable {
  Symbol name;
  std::optional<Abstraction> solution;
};

/// What a use of a solved metavariable stands for.
Term<N> solution_of_in(const Meta<N>& use);
inline constexpr auto solution_of = rebound::generic<solution_of_in>;

using TelescopeSyntax = rebound::TelescopeSyntax<Language, Binder, Span>;
template <class N> using Telescope = rebound::Term<TelescopeSyntax, N>;

/// A datatype's parameters: a telescope that binds its variables in the constructors as well.
template <class N> struct DataParameters {
  Telescope<N> telescope;
  Hint<std::vector<Binder>> binders;

  std::size_t size() const { return binders.value.size(); }
};

template <class N> struct ConstructorFields {
  Sequence<Telescope<N>> telescopes;  ///< one for each constructor, in order
};

using DataBody =
    rebound::Binder<Language, rebound::Family<DataParameters>, rebound::Family<ConstructorFields>, Z>;

}  // namespace pi

REBOUND_TRAVERSALS(extern, pi::Language);
