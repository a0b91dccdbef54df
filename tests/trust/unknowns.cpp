#include "tests/trust/unknowns.hpp"

#include <fmt/core.h>

#include <array>

namespace pi::testing {
namespace {

constexpr std::string_view common_declarations = R"(module Test where
data Nat : Type where { Zero; Succ of (Nat) }
data Void : Type where {}
data Pair (A : Type) : Type where { Both of (A) (Bool) }
data Box (A : Type) : Type where { Wrap of (A) }
id : [A : Type] -> A -> A
id = \x. x
slow : Nat -> Bool -> Bool
slow = \n x. case n of { Zero -> x; Succ k -> slow k x }
second : (A : Type) -> Pair A -> Bool
second = \A p. case p of { Both _ True -> True; _ -> False }
constantly : (A : Type) -> Bool -> A -> Bool
constantly = \A b. if b then (\_. True) else (\_. False)
)";

struct Claims {
  const char *witness, *its_type, *empty_type;
};
constexpr std::array all_claims{Claims{"()", "Unit", "Void"},
                                Claims{"Refl", "(True = True)", "(True = False)"},
                                Claims{"(Wrap ())", "(Box Unit)", "(Box Void)"}};

}  // namespace

Unknowns::Unknowns(std::uint32_t seed, Tally& tally)
    : dice_(seed), tally_(tally), is_under_subst_(dice_.one_in(4)) {
  const Claims& claims = dice_.pick(all_claims);
  witness_ = claims.witness;
  witness_type_ = claims.its_type;
  claim_ = dice_.one_in(2) ? claims.its_type : claims.empty_type;
  const std::string target = unknown(claim_);
  add_step(equating(target));
  std::string body = declarations_;
  for (const std::string& step : steps_) body += fmt::format("  let {} = {} in\n", new_name(), step);
  body += "  " + target;
  // The two functions have one value and perhaps two types, so `same` holds.
  text_ = fmt::format(
      "{0}lemma : (f : {1} -> Bool) (g : {2} -> Bool) -> (f = f) = (g = g) -> {1}\nlemma = \\f g same. {3}\n"
      "claim : {1}\nclaim = lemma (\\_. True) (\\_. True) Refl\n",
      common_declarations, claim_, witness_type_,
      is_under_subst_ ? "subst (\n" + body + ") by same" : "\n" + body);
}

std::string Unknowns::noting(const char* feature, std::string text) {
  ++tally_[feature];
  return text;
}

std::string Unknowns::unknown(const std::string& type) {
  std::string name = new_name();
  switch (dice_.below(5)) {
    case 0:
      declarations_ += fmt::format("  let {} = (\\h. _ : ({} -> Bool) -> {}) in\n", name, claim_, type);
      return noting("under a lambda", fmt::format("({} f)", name));
    case 1:
      declarations_ += fmt::format("  let {} = (let inner = _ in id inner : {}) in\n", name, type);
      return noting("under a let", name);
    default: declarations_ += fmt::format("  let {} : {} = _ in\n", name, type); return name;
  }
}

std::string Unknowns::gate(const std::string& value) {
  std::string name = new_name();
  declarations_ += fmt::format("  let {} : Bool = _ in\n", name);
  add_step(fmt::format("(Refl : {} = {})", name, value));
  return name;
}

std::string Unknowns::equating(const std::string& target) {
  const auto filled = [&](const char* feature, std::string_view text, const std::string& extra = {}) {
    return noting(feature, fmt::format(fmt::runtime(text), fmt::arg("x", target), fmt::arg("X", claim_),
                                       fmt::arg("w", witness_), fmt::arg("W", witness_type_),
                                       fmt::arg("extra", extra)));
  };
  if (is_under_subst_ && dice_.one_in(2)) return filled("subst across types", "(Refl : f {x} = g {w})");
  switch (dice_.below(7)) {
    case 0: return filled("sides of equations", "(Refl : ({x} = {x}) = (({w} : {W}) = {w}))");
    case 1:
      return filled(
          "stuck head",
          "(\\p. Refl : (p : True = False) -> (contra p : {X} -> Bool) {x} = (contra p : {W} -> Bool) {w})");
    case 2:
      return filled("stuck head", "(\\b. Refl : (b : Bool) -> constantly {X} b {x} = constantly {W} b {w})");
    case 3:
      return filled("stuck scrutinee",
                    "(\\b. Refl : (b : Bool) -> second {X} (Both {x} b) = second {W} (Both {w} b))");
    case 4:
      declarations_ += "  let cast = (\\A B a. _ : (A B : Type) -> A -> B) in\n";
      add_step("(\\A a. Refl : (A : Type) (a : A) -> cast A A a = a)");
      return filled("repeated variable", "(Refl : {x} = cast {W} {X} {w})");
    case 5:
      return filled("waiting type", "(Refl : {x} = id [if {extra} then {X} else {W}] ({w} : {W}))",
                    gate(dice_.one_in(2) ? "True" : "False"));
    default: return filled("waiting term", "(Refl : {x} = (case {extra} of {{ _ -> {w} }}))", gate("True"));
  }
}

std::string Unknowns::around(const std::string& term) {
  const std::string x = new_name();
  const auto then = [&](const std::string& rest) {
    return fmt::format("let {} = {} in {}", new_name(), term, rest);
  };
  const auto in_branch = [&](const std::string& scrutinee, const std::string& body) {
    return fmt::format("(\\{}. case {} of {{ True -> {}; False -> () }} : Bool -> Unit)", x, scrutinee, body);
  };
  switch (dice_.below(6)) {
    case 0: return fmt::format("(\\({} : Nat). {})", x, then("()"));
    case 1: return noting("from a branch", in_branch(x, then("()")));
    case 2: return noting("costly scrutinee", in_branch("slow 1500 " + x, then("()")));
    case 3:
    case 4:
      return noting(
          "costly scrutinee that is needed",
          in_branch("slow 1500 " + x, then(fmt::format("let known = (Refl : {} = True) in ()", x))));
    default: {
      const std::string late = gate("True");
      return noting("solved late", fmt::format("(case {} of {{ _ -> {} }} : Unit)", late, then("()")));
    }
  }
}

/// The steps come in any order.
void Unknowns::add_step(std::string term) {
  constexpr std::size_t most_names = 12;
  while (names_ < most_names && dice_.one_in(2)) term = around(term);
  steps_.insert(steps_.begin() + static_cast<std::ptrdiff_t>(dice_.below(steps_.size() + 1)),
                std::move(term));
}

}  // namespace pi::testing
