// Generated programs that say everything, with marks around what could be inferred.
#pragma once

#include "tests/trust/terms.hpp"

namespace pi::testing {

class Polymorphic {
 public:
  Polymorphic(std::uint32_t seed, Tally& tally);

  /// The declarations that the programs use. They need no inference.
  static const std::string_view prelude;

  /// The program's one definition, under that name. One in `odds` of the marked parts is kept.
  std::string definition(const std::string& name, std::size_t odds);

 private:
  struct Type {
    enum class Form : std::uint8_t { boolean, parameter, list, vector, pair, function } form;
    std::vector<Type> parts;
    std::size_t length = 0;

    std::string text() const;
  };
  struct Variable {
    std::string name, type;
  };
  using Scope = std::vector<Variable>;

  Type type(int depth);
  std::string term(const Type& wanted, const Scope& scope, int depth);
  std::string introduction(const Type& wanted, const Scope& scope, int depth);
  std::string elimination(const Type& wanted, const Scope& scope, int depth);
  /// Binds a new variable, and gives its name.
  std::string bind(Scope& scope, const Type& its_type);

  Dice dice_;
  Tally& tally_;
  std::string type_, body_;
};

}  // namespace pi::testing
