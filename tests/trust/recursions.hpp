// Structurally recursive functions on numbers, drawn from a seed, and the reduction of terms that call them.
#pragma once

#include <optional>

#include "tests/trust/terms.hpp"

namespace pi::testing {

/// A term of type `Nat`.
struct Arithmetic {
  enum class Form : std::uint8_t {
    variable,
    zero,
    successor,
    call,        ///< of the function `name`
    unknown,     ///< `h a`, where `h` is a variable
    match,       ///< `case a of Zero -> b; Succ name -> c`
    let,         ///< `let name = a in b`
    redex,       ///< `(\name. b) a`
    projection,  ///< `let (name, _) = (a, c) in b`
  };

  Form form;
  std::string name;
  std::vector<Arithmetic> parts;

  std::string text() const;
};

class Recursions {
 public:
  Recursions(std::uint32_t seed, Tally& tally);

  /// The module so far. Each function has a wrapper, an alias, and a twin that is defined apart.
  std::string declarations;

  /// A term over `x`, `y` and `h` that calls a function.
  Arithmetic open_term();
  /// The term after some reductions, anywhere in it.
  Arithmetic reduct(Arithmetic term);
  /// The term with a twin for a function, or with another variable or constant somewhere.
  Arithmetic altered(Arithmetic term);

  /// Its value where `h` is the successor, unless that takes long.
  std::optional<std::size_t> value(const Arithmetic& term, std::size_t x, std::size_t y) const;

  Dice dice;

 private:
  using Names = std::vector<std::string>;
  using Numbers = std::map<std::string, std::size_t>;

  void define(const std::string& name, const Arithmetic& body);
  void add_function(const std::string& name);
  Arithmetic term(const Names& scope, int depth, bool may_use_unknown);
  Arithmetic around(Arithmetic call, const Names& scope);
  Arithmetic substituted(const Arithmetic& term, std::map<std::string, Arithmetic> values);
  std::optional<Arithmetic> contracted(const Arithmetic& term);
  std::size_t value(const Arithmetic& term, Numbers numbers, std::size_t& fuel) const;
  std::string fresh() { return "v" + std::to_string(++names_); }

  Tally& tally_;
  std::map<std::string, Arithmetic> bodies_;  ///< over the parameters `n` and `a`
  Names callable_;
  std::size_t names_ = 0;
};

}  // namespace pi::testing
