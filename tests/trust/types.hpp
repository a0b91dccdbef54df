// The types of a generated program: some fixed, and some drawn from its seed.
#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <random>
#include <string>
#include <vector>

namespace pi::testing {

/// Draws the same numbers with every standard library.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool one_in(std::size_t odds) { return below(odds) == 0; }
  const auto& pick(const auto& items) { return items[below(items.size())]; }

 private:
  std::mt19937 engine_;
};

/// How many seeds to try: `count` times the variable TRUST_SCALE.
std::uint32_t scaled(std::uint32_t count);

/// Joins texts. Unlike the arguments of a call, those in braces are made from left to right.
std::string join(std::initializer_list<std::string> parts);

/// A closed type that has a value: a datatype at its arguments, or a function type.
struct SimpleType {
  struct Slot {
    const SimpleType* type;
    bool is_irrelevant = false;
    std::string forced;  ///< the value that the constructor's equation leaves it, if there is just one

    std::string around(const std::string& argument) const {
      return is_irrelevant ? " [" + argument + "]" : " " + argument;
    }
  };
  struct Variant {
    std::string name;
    std::vector<Slot> slots;
  };

  std::string text;
  std::vector<Variant> variants;  ///< those that the indices allow; the first is not recursive
  bool is_indexed = false;
  const SimpleType* domain = nullptr;
  const SimpleType* codomain = nullptr;

  /// A small closed value.
  std::string constant(Dice& dice, int depth = 1) const;
  /// A closed value for each way in which constructors can be nested `depth` deep.
  std::vector<std::string> values(int depth) const;
};

struct Callable {
  std::string name;
  std::vector<const SimpleType*> parameters;
  const SimpleType* result;
};

class Universe {
  std::deque<SimpleType> types_;

 public:
  explicit Universe(Dice& dice);
  Universe(const Universe&) = delete;
  Universe& operator=(const Universe&) = delete;

  std::string declarations;  ///< the head of the program
  std::vector<const SimpleType*> datatypes;
  std::vector<const SimpleType*> function_types;
  std::vector<Callable> callables;
  const SimpleType* boolean;
  const SimpleType* natural;

 private:
  SimpleType& add_datatype(SimpleType type);
  const SimpleType* add_function_type(const SimpleType* domain, const SimpleType* codomain);
  SimpleType::Variant declare_variant(Dice& dice, std::string name,
                                      const std::vector<const SimpleType*>& allowed);
  void add_vectors();
  void declare_datatype(Dice& dice, const std::string& name);
  void declare_family(Dice& dice);
};

}  // namespace pi::testing
