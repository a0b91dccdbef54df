#include "tests/trust/types.hpp"

#include <fmt/core.h>
#include <cstdlib>

#include <array>
#include <utility>

namespace pi::testing {
namespace {

// Each recursive function matches on its last argument, as the plain normaliser needs.
constexpr std::string_view fixed_declarations = R"(module Generated where
data Nat : Type where { Zero; Succ of (Nat) }
data Vec (n : Nat) : Type where { Nil of [n = Zero]; Cons of (m : Nat) (Bool) (Vec m) [n = Succ m] }
data Die : Type where { One; Two; Three; Four; Five; Six }
unused = Type
id : [A : Type] -> A -> A
id = \[A] x. x
seq : Unit -> Unit -> Unit
seq = \x y. y
not : Bool -> Bool
not = \b. if b then False else True
and : Bool -> Bool -> Bool
and = \x y. case ((x, y) : Bool * Bool) of { (True, True) -> True; _ -> False }
twice : (Nat -> Nat) -> Nat -> Nat
twice = \f n. f (f n)
plus : Nat -> Nat -> Nat
plus = \m n. case n of { Zero -> m; Succ k -> Succ (plus m k) }
double : Nat -> Nat
double = \n. case n of { Zero -> 0; Succ k -> Succ (Succ (double k)) }
even : Nat -> Bool
even = \n. case n of { Zero -> True; Succ k -> not (even k) }
count : (n : Nat) -> Vec n -> Nat
count = \n v. case v of { Nil -> 0; Cons m b w -> if b then Succ (count m w) else count m w }
flips : (n : Nat) -> Vec n -> Vec n
flips = \n v. case v of { Nil -> Nil; Cons m b w -> Cons m (not b) (flips m w) }
same : (n : Nat) -> n = n
same = \n. case n of { Zero -> Refl; Succ k -> subst Refl by same k }
)";

}  // namespace

std::uint32_t scaled(std::uint32_t count) {
  const char* scale = std::getenv("TRUST_SCALE");
  return scale == nullptr ? count : count * static_cast<std::uint32_t>(std::stoul(scale));
}

std::string join(std::initializer_list<std::string> parts) {
  std::string text;
  for (const std::string& part : parts) text += part;
  return text;
}

std::string SimpleType::constant(Dice& dice, int depth) const {
  if (domain != nullptr) return "(\\_. " + codomain->constant(dice, depth) + ")";
  if (text == "Nat" && dice.one_in(2)) return std::to_string(dice.below(4));
  const Variant& variant = depth > 0 || text == "Bool" ? dice.pick(variants) : variants.front();
  std::string value = variant.name;
  for (const Slot& slot : variant.slots) {
    value += slot.around(slot.forced.empty() ? slot.type->constant(dice, depth - 1) : slot.forced);
  }
  return variant.slots.empty() ? value : "(" + value + ")";
}

std::vector<std::string> SimpleType::values(int depth) const {
  if (depth == 0) {
    Dice any(0);
    return {constant(any, 0)};
  }
  std::vector<std::string> all;
  for (const Variant& variant : variants) {
    std::vector<std::string> prefixes{"(" + variant.name};
    for (const Slot& slot : variant.slots) {
      const std::vector<std::string> arguments = slot.forced.empty()
                                                     ? slot.type->values(slot.is_irrelevant ? 0 : depth - 1)
                                                     : std::vector{slot.forced};
      for (const std::string& prefix : std::exchange(prefixes, {})) {
        for (const std::string& argument : arguments) prefixes.push_back(prefix + slot.around(argument));
      }
    }
    for (const std::string& prefix : prefixes) all.push_back(prefix + ")");
  }
  return all;
}

Universe::Universe(Dice& dice) : declarations(fixed_declarations) {
  boolean = &add_datatype({"Bool", {{"True"}, {"False"}}});
  SimpleType& nat = add_datatype({"Nat", {{"Zero"}}});
  nat.variants.push_back({"Succ", {{&nat}}});
  natural = &nat;
  const SimpleType* on_numbers = add_function_type(natural, natural);
  callables = {{"not", {boolean}, boolean},           {"and", {boolean, boolean}, boolean},
               {"plus", {natural, natural}, natural}, {"double", {natural}, natural},
               {"even", {natural}, boolean},          {"twice", {on_numbers, natural}, natural},
               {"plus", {natural}, on_numbers},       {"twice", {on_numbers}, on_numbers}};
  callables.push_back({"id [Nat -> Nat]", {on_numbers, natural}, natural});  // more arguments than variables
  add_datatype({"Die", {{"One"}, {"Two"}, {"Three"}, {"Four"}, {"Five"}, {"Six"}}});
  add_vectors();
  declare_datatype(dice, "D");
  declare_family(dice);
  const SimpleType* left = dice.pick(datatypes);
  const SimpleType* right = dice.pick(datatypes);
  add_datatype({fmt::format("({} * {})", left->text, right->text), {{"Prod", {{left}, {right}}}}});
  add_datatype(
      {fmt::format("(Either {} {})", left->text, right->text), {{"Left", {{left}}}, {"Right", {{right}}}}});
  declare_datatype(dice, "E");
  add_function_type(left, boolean);
}

SimpleType& Universe::add_datatype(SimpleType type) {
  datatypes.push_back(&types_.emplace_back(std::move(type)));
  return types_.back();
}

const SimpleType* Universe::add_function_type(const SimpleType* domain, const SimpleType* codomain) {
  types_.push_back({fmt::format("({} -> {})", domain->text, codomain->text), {}, false, domain, codomain});
  return function_types.emplace_back(&types_.back());
}

void Universe::add_vectors() {
  const SimpleType* shorter = &add_datatype({"(Vec 0)", {{"Nil"}}, true});
  for (int length = 1; length <= 2; ++length) {
    const SimpleType::Variant cons{"Cons",
                                   {{natural, false, std::to_string(length - 1)}, {boolean}, {shorter}}};
    shorter = &add_datatype({fmt::format("(Vec {})", length), {cons}, true});
    callables.push_back({fmt::format("count {}", length), {shorter}, natural});
    callables.push_back({fmt::format("flips {}", length), {shorter}, shorter});
  }
}

SimpleType::Variant Universe::declare_variant(Dice& dice, std::string name,
                                              const std::vector<const SimpleType*>& allowed) {
  declarations += fmt::format("\n  {}", name);
  SimpleType::Variant variant{std::move(name)};
  for (std::size_t count = dice.below(3); count > 0; --count) {
    variant.slots.push_back({dice.pick(allowed), dice.one_in(5)});
    const SimpleType::Slot& slot = variant.slots.back();
    declarations += variant.slots.size() == 1 ? " of " : " ";
    declarations += slot.is_irrelevant ? "[_ : " + slot.type->text + "]" : "(" + slot.type->text + ")";
  }
  return variant;
}

/// All such datatypes share the names of their constructors.
void Universe::declare_datatype(Dice& dice, const std::string& name) {
  constexpr std::array names{"K", "L", "M"};
  declarations += fmt::format("data {} : Type where", name);
  const std::size_t first = dice.below(names.size());
  SimpleType& type = add_datatype({name, {declare_variant(dice, names.at(first), datatypes)}});
  for (std::size_t i = 1; i < names.size() && !dice.one_in(4); ++i) {
    type.variants.push_back(
        declare_variant(dice, names.at((first + i) % names.size()), {&type, boolean, natural}));
  }
  declarations += "\n";
}

/// A family over `Bool`, with one constructor for each index and one for both.
void Universe::declare_family(Dice& dice) {
  declarations += "data F (i : Bool) : Type where";
  const SimpleType::Variant shared = declare_variant(dice, "Both", datatypes);
  for (const std::string index : {"True", "False"}) {
    const SimpleType::Variant own = declare_variant(dice, "Only" + index, datatypes);
    declarations += fmt::format("{} [i = not (not {})]", own.slots.empty() ? " of" : "", index);
    add_datatype({fmt::format("(F {})", index), {own, shared}, true});
  }
  declarations += "\n";
}

}  // namespace pi::testing
