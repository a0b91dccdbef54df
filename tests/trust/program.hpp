// Whole generated programs, with the questions that they put to the checker.
#pragma once

#include "tests/trust/terms.hpp"

namespace pi::testing {

/// The two sides of an equation, each closed by a lambda and by a let for all that is known.
struct Sides {
  std::string left, right;
};

/// A `Refl`, on a line of its own, which may be right or wrong.
struct Claim {
  Sides sides;
  Sides unrefined;  ///< as if no case or subst had taught anything
  bool is_closed;
};

/// The name of a definition that has a datatype.
struct NamedValue {
  std::string name;
  const SimpleType* type;
};

/// The branches of a case, which may or may not cover its type. The result of each is its number.
struct Matcher {
  std::string name;
  const SimpleType* type;
  std::string branches;
};

/// Well typed, but for its claims and the coverage of its matchers.
class Program {
  Dice dice_;
  Universe universe_;

 public:
  Program(std::uint32_t seed, Style style, Tally& tally);

  /// The line that a claim or a matcher is on.
  std::uint32_t line_of(const Claim& claim) const;
  std::uint32_t line_of(const Matcher& matcher) const;

  std::string text;
  std::vector<NamedValue> values;
  std::vector<Claim> claims;
  std::vector<Matcher> matchers;

 private:
  std::uint32_t line_with(const std::string& mark) const;
  void define_function(TermMaker& maker, const std::string& name);
  void define_value(TermMaker& maker, const std::string& name);
  void define_matcher(TermMaker& maker, const std::string& name);
};

}  // namespace pi::testing
