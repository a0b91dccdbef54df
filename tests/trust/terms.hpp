// Well-typed terms, as text, drawn from a seed.
#pragma once

#include <map>
#include <optional>

#include "tests/trust/types.hpp"

namespace pi::testing {

/// Ways to write one program. They draw the same numbers, so they differ in nothing else.
enum class Style : std::uint8_t {
  distinct,   ///< no two variables have one name
  shadowing,  ///< variables take the names of others, and of globals, that are not needed any more
  padded,     ///< with variables that are never used
};

/// How often each thing was made or seen, by name.
using Tally = std::map<std::string, std::size_t>;

struct Binding {
  enum class Kind : std::uint8_t { value, length, vector, equated, proof, unusable };
  /// How it came by `value`: from a pattern, whose variables are bound after it, or from earlier variables.
  enum class Known : std::uint8_t { nothing, by_pattern, by_subst, by_let };

  std::string name;
  const SimpleType* type = nullptr;
  Kind kind = Kind::value;
  Known known = Known::nothing;
  std::string value;
  std::size_t partner = 0;  ///< the length of a vector, or the variable that a proof is about
  bool is_hidden = false;
};

/// A pattern, which is also a term, and its variables.
struct Clause {
  std::string pattern;
  std::vector<Binding> bound;
};

class TermMaker {
 public:
  TermMaker(Dice& source, const Universe& types, Style style, Tally& made)
      : dice(source), universe(types), tally(made), style_(style) {}

  /// A term that checks against `type`, and can stand as an argument.
  std::string term(const SimpleType* type, int depth);

  /// Two terms of one build. The second is spelt in other ways, and sometimes has another value.
  std::pair<std::string, std::string> twins(const SimpleType* type, int depth);

  /// Patterns that cover `type` without overlap, and nest constructors at most `depth` deep.
  std::vector<Clause> clauses(const SimpleType* type, int depth);

  const SimpleType* any_datatype();
  const SimpleType* any_type();
  Binding fresh(const SimpleType* type, Binding::Kind kind = Binding::Kind::value);

  /// One of the visible variables that `is_wanted`, by its place in `scope`.
  template <class Wanted> std::optional<std::size_t> any_variable(Wanted is_wanted) {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < scope.size(); ++i) {
      if (!scope[i].is_hidden && is_wanted(scope[i])) found.push_back(i);
    }
    return found.empty() ? std::nullopt : std::optional(dice.pick(found));
  }

  /// The text that `make` gives. What it does to `scope` is undone.
  template <class Make> std::string locally(Make make) {
    const std::vector<Binding> outer = scope;
    const std::string text = make();
    scope = outer;
    return style_ == Style::padded ? "(let u = () in " + text + ")" : text;
  }

  Dice& dice;
  const Universe& universe;
  Tally& tally;
  std::vector<Binding> scope{{"unused", nullptr, Binding::Kind::unusable}};

 private:
  std::string leaf(const SimpleType* type);
  std::string compound(const SimpleType* type, int depth);
  std::string introduction(const SimpleType* type, int depth);
  std::string call(const SimpleType* type, int depth);
  std::string binding(const SimpleType* type, int depth);
  std::string match(const SimpleType* type, int depth);
  std::string cast(const SimpleType* type, int depth);
  std::string detour(const SimpleType* type, const std::string& text);
  void hide_a_variable();
  bool hides_nothing() const;

  Style style_;
  std::size_t names_ = 0;
  std::string freed_name_;  ///< for the next variable
  /// While the second twin is made: decides all that it does not have in common with the first.
  std::optional<Dice> noise_;
  std::size_t changes_left_ = 0;
};

}  // namespace pi::testing
