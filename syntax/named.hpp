// The tree that the parser builds and the printer prints: variables are names, and notation is as written.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <variant>

#include "syntax/arena.hpp"
#include "syntax/source.hpp"
#include "syntax/symbol.hpp"

namespace pi {

/// How a binder, an argument or a field is written. The dialect says what square brackets mean.
/// Only inference makes `given`, for a bracketed argument that it did not have to insert.
enum class Brackets : std::uint8_t { none, square, given };

enum class Dialect : std::uint8_t { rebound, tutorial, implicit };

inline constexpr std::array<std::string_view, 3> dialect_names{"rebound", "tutorial", "implicit"};

inline std::string_view name_of(Dialect dialect) { return dialect_names[static_cast<std::size_t>(dialect)]; }

inline std::optional<Dialect> dialect_named(std::string_view name) {
  for (std::size_t i = 0; i < dialect_names.size(); ++i) {
    if (dialect_names[i] == name) return static_cast<Dialect>(i);
  }
  return std::nullopt;
}

/// The terms that are one keyword.
enum class Keyword : std::uint8_t { type, refl, trustme, printme };

/// A name where it is introduced.
struct Binder {
  Symbol name;
  Span span;
  Brackets brackets = Brackets::none;
  bool shares_type = false;  ///< with the binder before it, as the `y` of `(x y : A)`
};

}  // namespace pi

namespace pi::named {

/// `x`, `_`, a numeral, or `C p ...`. A lone name may be a variable or a constructor: the scope checker
/// decides.
/// `()` has the name `known::unit`, and `(p, q)` has `known::prod`.
struct Pattern {
  Span span;
  Binder head;  ///< its brackets are those around the whole pattern
  const Pattern* first_argument = nullptr;
  std::uint32_t argument_count = 0;
  bool is_pair = false;
  const std::uint64_t* numeral = nullptr;

  std::span<const Pattern> arguments() const { return {first_argument, argument_count}; }
};

struct Expr;

struct Argument {
  const Expr* value;
  Brackets brackets = Brackets::none;
};

struct Branch {
  Pattern pattern;
  const Expr* body;
};

// clang-format off
struct Name       { Symbol name; };                                       // x, C, T, and () as known::unit
struct Constant   { Keyword keyword; };                                   // Type, Refl, TRUSTME, PRINTME
struct Numeral    { std::uint64_t value; };
struct Apply      { const Expr* head; std::span<const Argument> arguments; };
struct Lambda     { std::span<const Binder> binders; const Expr* body; std::span<const Expr* const> types; };  // none, or one or null each
struct Pi         { Binder binder; const Expr* domain; const Expr* codomain; };  // A -> B binds _
struct Sigma      { Binder binder; const Expr* first; const Expr* second; };     // A * B binds _
struct Pair       { const Expr* first; const Expr* second; };
struct Annotation { const Expr* term; const Expr* type; };
struct Equality   { const Expr* left; const Expr* right; };
struct Let        { Binder binder; const Expr* value; const Expr* body; };
struct LetPair    { const Pattern* pair; const Expr* value; const Expr* body; };
struct If         { const Expr* condition; const Expr* then_branch; const Expr* else_branch; };
struct Case       { const Expr* scrutinee; std::span<const Branch> branches; };
struct Subst      { const Expr* body; const Expr* proof; };
struct Contra     { const Expr* proof; };
struct Blank      {};                                                     // _
struct Labelled   { Binder label; const Expr* value; };                   // x := a, as a bracketed argument
struct Elided     {};                                                     // printed as ..., never parsed
// clang-format on

struct Expr {
  Span span;
  std::variant<Name, Constant, Numeral, Apply, Lambda, Pi, Sigma, Pair, Annotation, Equality, Let, LetPair,
               If, Case, Subst, Contra, Blank, Labelled, Elided>
      form;
};

/// `(x : A)`, `(A)` and `[x : A]` declare; `[x = e]` is an equation, with x in `binder` and e in `expr`.
struct TelescopeEntry {
  Span span;
  Binder binder;
  const Expr* expr;
  bool is_equation = false;
};

struct Constructor {
  Binder name;
  std::span<const TelescopeEntry> fields;
  Span comment;  ///< the comment lines directly above; empty if there are none
};

struct Declaration;

// clang-format off
struct Signature  { const Expr* type; };
struct Definition { const Expr* body; };
struct Data       { std::span<const TelescopeEntry> parameters; std::span<const Constructor> constructors; };
struct Fail       { const Declaration* declaration; };
// clang-format on

/// A declaration that did not parse. What it would have declared is kept, so that its users are not blamed.
struct Broken {
  enum class Kind : std::uint8_t { unknown, signature, definition, data } kind = Kind::unknown;
  std::span<const Binder> constructors;
};

struct Declaration {
  Span span;
  Binder name;   ///< `_` for `fail`, and for a broken declaration without one
  Span comment;  ///< the comment lines directly above; empty if there are none
  std::variant<Signature, Definition, Data, Fail, Broken> form;
};

struct Module {
  Binder name;
  std::optional<Dialect> dialect;  ///< from a `{-# DIALECT ... #-}` before the header
  bool is_safe = false;            ///< whether `{-# SAFE #-}` is there too
  bool infers = false;             ///< whether it was read in the `implicit` dialect
  Span header;                     ///< from `module` to `where`
  std::span<const Binder> imports;
  std::span<const Declaration> declarations;
};

}  // namespace pi::named
