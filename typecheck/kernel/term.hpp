// The kernel's terms. docs/kernel.md walks through the whole kernel.
//
//   a, b, A, B ::= x | f | Type | (x : A) -> B | \x. b | a b | (a : A) | let x = a in b
//                | T a ... | C a ... | 0 | 1 | ... | case a of p -> b; ...
//                | a = b | Refl | subst a by b | contra a
//                | TRUSTME | m a ...
#pragma once

#include <boost/container/small_vector.hpp>
#include <memory>
#include <rebound/instantiate.hpp>
#include <rebound/telescope.hpp>
#include <vector>

namespace pi::kernel {

using rebound::Plus;
using rebound::S;
using rebound::Var;
using rebound::Z;
using rebound::abstract::N;

struct Declaration;
struct Instance;
struct Language;

template <class N> using Term = rebound::Term<Language, N>;
/// A term that can be reduced and compared. Where its source had variables it has `Local`s.
using Value = Term<Z>;

template <class T> using Sequence = std::vector<T, rebound::PoolAllocator<T>>;
using Values = boost::container::small_vector<Value, 4>;

/// Of a constructor or a variable. The kernel only asks whether two are the same.
enum class Name : std::uintptr_t { none, zero, succ, last = UINTPTR_MAX };
/// No result depends on an irrelevant argument, so comparison skips it.
enum class Relevance : std::uint8_t { relevant, irrelevant };
/// The `i` of `Type i`, which is still to be chosen.
enum class UniverseLevel : std::uint32_t {};
/// A span of time in which nothing is learned, and so a stuck term stays stuck.
enum class Epoch : std::uint32_t { never, last = UINT32_MAX };
/// How many branches are open.
enum class Depth : std::uint32_t { outside, last = UINT32_MAX };

/// Where a term was written. The kernel hands it back in its answers.
struct Place {
  std::uint32_t begin = 0, end = 0;
};

/// What is known of how a value reduces: this makes evaluation by need. A copy knows nothing, since a
/// substitution may have made it another term.
class Memo {
 public:
  Memo() = default;
  Memo(const Memo& /*other*/) {}
  Memo& operator=(const Memo&) = delete;

 private:
  friend class Equations;
  std::optional<Value> reduct_;
  Depth rests_on_ = Depth::outside;
  Epoch stuck_in_ = Epoch::never;
};

template <class N> struct Local;
template <class N> struct Global;
template <class N> struct Universe;
template <class N> struct Pi;
template <class N> struct Lambda;
template <class N> struct Apply;
template <class N> struct Annotation;
template <class N> struct Let;
template <class N> struct Data;
template <class N> struct Construct;
template <class N> struct Numeral;
template <class N> struct Case;
template <class N> struct Equality;
template <class N> struct Refl;
template <class N> struct Subst;
template <class N> struct Contra;
template <class N> struct Unproved;
template <class N> struct Abbreviated;

struct Language
    : rebound::Syntax<Var, Local, Global, Universe, Pi, Lambda, Apply, Annotation, Let, Data, Construct,
                      Numeral, Case, Equality, Refl, Subst, Contra, Unproved, Abbreviated> {
  struct Note {
    Place place;
    mutable Memo memo;
  };
};

template <template <class> class Form> inline constexpr std::uint8_t form = rebound::form_of<Language, Form>;

/// A mention of a declaration. It has levels of its own if there is a `Type` in what it unfolds to.
struct Use {
  const Declaration* declaration;
  std::shared_ptr<const Instance> levels;
};

/// A variable, where it is bound.
struct Parameter {
  using Bound = S<Z>;
  Name name = Name::none;
  Relevance relevance = Relevance::relevant;
};

/// Binds variables that need no names.
struct Nameless {
  std::uint32_t count;
  std::size_t size() const { return count; }
};

/// `x` or `C p ...`
class Pattern {
 public:
  explicit Pattern(Name variable) : name_(variable) {}
  Pattern(Name constructor, std::vector<Pattern> fields) : name_(constructor), variables_(0) {
    for (const Pattern& field : fields) variables_ += field.variables_;
    fields_ = std::make_shared<const std::vector<Pattern>>(std::move(fields));
  }

  Name name() const { return name_; }
  bool is_variable() const { return fields_ == nullptr; }
  std::span<const Pattern> fields() const { return is_variable() ? std::span<const Pattern>() : *fields_; }
  std::size_t size() const { return variables_; }

 private:
  Name name_;
  std::uint32_t variables_ = 1;
  std::shared_ptr<const std::vector<Pattern>> fields_;
};

template <class N> struct Argument {
  Term<N> term;
  Relevance relevance = Relevance::relevant;
};

template <class N> using Arguments = Sequence<Argument<N>>;
template <class N> using Bind = rebound::PatternBind<Language, Parameter, N>;
template <class N> using Branch = rebound::PatternBind<Language, Pattern, N>;

/// The side of an equation whose type is inferred.
enum class Side : std::uint8_t { left, right };

// clang-format off
template <class N> struct Global      { Use use; };
template <class N> struct Universe    { UniverseLevel level; };
template <class N> struct Pi          { Term<N> domain; Bind<N> codomain; };
template <class N> struct Lambda      { Bind<N> body; };
template <class N> struct Apply       { Term<N> function; Argument<N> argument; };
template <class N> struct Annotation  { Term<N> term, type; };
template <class N> struct Let         { Term<N> value; Bind<N> body; };
template <class N> struct Data        { Use use; Arguments<N> arguments; };
template <class N> struct Construct   { Name name; Arguments<N> arguments; };
template <class N> struct Numeral     { std::uint64_t value; };
template <class N> struct Case        { Term<N> scrutinee; Sequence<Branch<N>> branches; };
template <class N> struct Equality    { Term<N> left, right; Side inferred; };
template <class N> struct Refl        {};
template <class N> struct Subst       { Term<N> body, proof; };
template <class N> struct Contra      { Term<N> proof; };
template <class N> struct Unproved    { bool is_hole; };                     // TRUSTME or PRINTME
template <class N> struct Abbreviated { Use use; Arguments<N> arguments; };  // a large term that is shared
// clang-format on

/// Stands for a variable of the context. It is closed, so a value goes under a binder without being copied,
/// and keeps its memo.
template <class N> struct Local {
  rebound::Level level;
  Parameter parameter;
  Value type;
  std::optional<Value> definition;  ///< of a `let`
};

using TelescopeSyntax = rebound::TelescopeSyntax<Language, Parameter, Place>;
template <class N> using Telescope = rebound::Term<TelescopeSyntax, N>;

struct Typed {
  Value value, type;
};

inline bool are_one(const Value& a, const Value& b) { return a.identity() == b.identity(); }

/// Whether no equation or definition could make the term reduce at its head.
inline bool is_canonical(const Value& term) {
  return term.is<Construct>() || term.is<Data>() || term.is<Lambda>() || term.is<Pi>() ||
         term.is<Numeral>() || term.is<Universe>() || term.is<Equality>() || term.is<Refl>();
}

/// A numeral with its outermost constructor spelt out; any other value as it is.
inline Value spelt_out(const Value& value) {
  const auto* numeral = value.as<Numeral>();
  if (numeral == nullptr) return value;
  if (numeral->value == 0) return Construct<Z>{Name::zero, {}};
  return Construct<Z>{Name::succ, {{Numeral<Z>{numeral->value - 1}}}};
}

/// The function of an application, without any of its arguments.
inline const Value& head_of(const Value& term) {
  const Value* head = &term;
  while (const auto* call = head->as<Apply>()) head = &call->function;
  return *head;
}

/// Null unless the term itself mentions a declaration.
template <class N> const Use* use_in(const Term<N>& term) {
  if (const auto* name = term.template as<Global>()) return &name->use;
  if (const auto* type = term.template as<Data>()) return &type->use;
  if (const auto* shared = term.template as<Abbreviated>()) return &shared->use;
  return nullptr;
}

}  // namespace pi::kernel

REBOUND_TRAVERSALS(extern, pi::kernel::Language);
