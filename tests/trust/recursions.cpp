#include "tests/trust/recursions.hpp"

#include <fmt/core.h>

#include "tests/trust/plain.hpp"

namespace pi::testing {
namespace {

using Operation = Arithmetic::Form;

Arithmetic variable_named(std::string name) { return {Operation::variable, std::move(name)}; }

/// The part in which a form binds its name.
std::optional<std::size_t> binding_part(Operation form) {
  if (form == Operation::match) return 2;
  return form >= Operation::let ? std::optional<std::size_t>(1) : std::nullopt;
}

void add_subterms(Arithmetic& term, std::vector<Arithmetic*>& all) {
  all.push_back(&term);
  for (Arithmetic& part : term.parts) add_subterms(part, all);
}

std::vector<Arithmetic*> subterms_of(Arithmetic& term) {
  std::vector<Arithmetic*> all;
  add_subterms(term, all);
  return all;
}

}  // namespace

std::string Arithmetic::text() const {
  const auto part = [&](std::size_t i) { return parts[i].text(); };
  switch (form) {
    case Form::variable: return name;
    case Form::zero: return "Zero";
    case Form::successor: return fmt::format("(Succ {})", part(0));
    case Form::call: return fmt::format("({} {} {})", name, part(0), part(1));
    case Form::unknown: return fmt::format("(h {})", part(0));
    case Form::match:
      return fmt::format("(case ({} : Nat) of {{ Zero -> {}; Succ {} -> {} }})", part(0), part(1), name,
                         part(2));
    case Form::let: return fmt::format("(let {} = ({} : Nat) in {})", name, part(0), part(1));
    case Form::redex: return fmt::format("((\\{}. {} : Nat -> Nat) {})", name, part(1), part(0));
    default:
      return fmt::format("(let ({}, _) = (({}, {}) : Nat * Nat) in {})", name, part(0), part(2), part(1));
  }
}

Recursions::Recursions(std::uint32_t seed, Tally& tally)
    : declarations("module Generated where\ndata Nat : Type where { Zero; Succ of (Nat) }\n"),
      dice(seed),
      tally_(tally) {
  for (const char* name : {"f", "g", "k"}) add_function(name);
}

void Recursions::define(const std::string& name, const Arithmetic& body) {
  declarations += fmt::format("{0} : Nat -> Nat -> Nat\n{0} = \\n a. {1}\n", name, body.text());
  bodies_.emplace(name, body);
}

void Recursions::add_function(const std::string& name) {
  const Names scope{"n", "a", "m"};
  const auto call_of = [](const std::string& function, Arithmetic first, Arithmetic second) {
    return Arithmetic{Operation::call, function, {std::move(first), std::move(second)}};
  };
  Arithmetic step = call_of(name, variable_named("m"), term(scope, 1, false));
  if (dice.one_in(6)) step = call_of(name, variable_named("m"), std::move(step));
  for (std::size_t layers = dice.below(3); layers > 0; --layers) step = around(std::move(step), scope);
  Arithmetic body{Operation::match, "m", {variable_named("n"), term({"n", "a"}, 1, false), std::move(step)}};
  define(name, body);
  for (Arithmetic* part : subterms_of(body)) {
    if (part->form == Operation::call && part->name == name) part->name += "_twin";
  }
  define(name + "_twin", body);
  define(name + "_wrapper", call_of(name, variable_named("n"), term({"n", "a"}, 1, false)));
  define(name + "_outer", call_of(name + "_wrapper", variable_named("n"), Arithmetic{Operation::zero}));
  declarations += fmt::format("{0}_alias = {0}\n", name);
  bodies_.emplace(name + "_alias", call_of(name, variable_named("n"), variable_named("a")));
  callable_.insert(callable_.end(), {name, name + "_wrapper", name + "_outer", name + "_alias"});
}

/// Puts a call in one of the places where it can stand.
Arithmetic Recursions::around(Arithmetic call, const Names& scope) {
  const std::string name = fresh();
  Names inner = scope;
  inner.insert(inner.end(), {name, name, name});
  const auto other = [&](const Names& names) { return term(names, 1, false); };
  switch (dice.below(callable_.empty() ? 5 : 7)) {
    case 0: return ++tally_["under a constructor"], Arithmetic{Operation::successor, {}, {std::move(call)}};
    case 1:
      return ++tally_["as a scrutinee"],
             Arithmetic{Operation::match, name, {std::move(call), other(scope), other(inner)}};
    case 2: return ++tally_["under a let"], Arithmetic{Operation::let, name, {std::move(call), other(inner)}};
    case 3:
      return ++tally_["behind a projection"],
             Arithmetic{Operation::projection, name, {std::move(call), other(inner), other(scope)}};
    case 4:
      return ++tally_["in a branch"],
             Arithmetic{Operation::match, name, {other(scope), other(scope), std::move(call)}};
    default: {
      ++tally_["as an argument"];
      Arithmetic outer{Operation::call, dice.pick(callable_), {std::move(call), other(scope)}};
      if (dice.one_in(2)) std::swap(outer.parts[0], outer.parts[1]);
      return outer;
    }
  }
}

Arithmetic Recursions::term(const Names& scope, int depth, bool may_use_unknown) {
  if (depth == 0 || dice.one_in(3))
    return dice.one_in(4) ? Arithmetic{Operation::zero} : variable_named(dice.pick(scope));
  const std::string name = fresh();
  Names inner = scope;
  inner.push_back(name);
  const auto part = [&](const Names& names) { return term(names, depth - 1, may_use_unknown); };
  const std::size_t choice = dice.below(7);
  if (choice == 0) return {Operation::match, name, {part(scope), part(scope), part(inner)}};
  if (choice == 1) return {Operation::redex, name, {part(scope), part(inner)}};
  if (choice == 2 && may_use_unknown) return {Operation::unknown, {}, {part(scope)}};
  if (choice <= 4 && !callable_.empty())
    return {Operation::call, dice.pick(callable_), {part(scope), part(scope)}};
  return {Operation::successor, {}, {part(scope)}};
}

Arithmetic Recursions::open_term() {
  const Names scope{"x", "y"};
  Arithmetic call{Operation::call, dice.pick(callable_), {term(scope, 2, true), term(scope, 2, true)}};
  return dice.one_in(2) ? call : around(std::move(call), scope);
}

/// Every binder gets a new name, so none captures.
Arithmetic Recursions::substituted(const Arithmetic& term, std::map<std::string, Arithmetic> values) {
  if (term.form == Operation::variable) return values.contains(term.name) ? values.at(term.name) : term;
  const std::optional<std::size_t> body = binding_part(term.form);
  Arithmetic result{term.form, body ? fresh() : term.name};
  for (std::size_t i = 0; i < term.parts.size(); ++i) {
    auto inner = values;
    if (body == i) inner.insert_or_assign(term.name, variable_named(result.name));
    result.parts.push_back(substituted(term.parts[i], std::move(inner)));
  }
  return result;
}

std::optional<Arithmetic> Recursions::contracted(const Arithmetic& term) {
  const std::vector<Arithmetic>& parts = term.parts;
  if (term.form == Operation::call)
    return substituted(bodies_.at(term.name), {{"n", parts[0]}, {"a", parts[1]}});
  if (term.form >= Operation::let) return substituted(parts[1], {{term.name, parts[0]}});
  if (term.form != Operation::match) return std::nullopt;
  if (parts[0].form == Operation::successor) return substituted(parts[2], {{term.name, parts[0].parts[0]}});
  return parts[0].form == Operation::zero ? std::optional(parts[1]) : std::nullopt;
}

Arithmetic Recursions::reduct(Arithmetic term) {
  constexpr std::size_t most_nodes = 150;
  for (std::size_t left = 1 + dice.below(5), tries = 0; left > 0 && tries < 40; ++tries) {
    const std::vector<Arithmetic*> places = subterms_of(term);
    if (places.size() > most_nodes) break;
    Arithmetic* place = dice.pick(places);
    if (std::optional<Arithmetic> result = contracted(*place)) {
      *place = std::move(*result);
      --left;
      ++tally_["reduction"];
    }
  }
  return term;
}

Arithmetic Recursions::altered(Arithmetic term) {
  Arithmetic* place = dice.pick(subterms_of(term));
  if (place->form == Operation::call && bodies_.contains(place->name + "_twin")) {
    place->name += "_twin";
  } else {
    *place = this->term({"x", "y"}, 1, true);
  }
  return term;
}

std::optional<std::size_t> Recursions::value(const Arithmetic& term, std::size_t x, std::size_t y) const try {
  std::size_t fuel = 1000;
  return value(term, {{"x", x}, {"y", y}}, fuel);
} catch (const OutOfFuel&) {
  return std::nullopt;
}

std::size_t Recursions::value(const Arithmetic& term, Numbers numbers, std::size_t& fuel) const {
  if (fuel-- == 0) throw OutOfFuel();
  if (term.form == Operation::variable) return numbers.at(term.name);
  if (term.form == Operation::zero) return 0;
  const auto part = [&](std::size_t i) { return value(term.parts[i], numbers, fuel); };
  const std::size_t first = part(0);
  if (term.form == Operation::successor || term.form == Operation::unknown) return first + 1;
  if (term.form == Operation::call) return value(bodies_.at(term.name), {{"n", first}, {"a", part(1)}}, fuel);
  if (term.form == Operation::match && first == 0) return part(1);
  numbers[term.name] = term.form == Operation::match ? first - 1 : first;
  return part(term.form == Operation::match ? 2 : 1);
}

}  // namespace pi::testing
