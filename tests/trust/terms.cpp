#include "tests/trust/terms.hpp"

#include <algorithm>
#include <utility>

namespace pi::testing {

const SimpleType* TermMaker::any_datatype() {
  if (dice.one_in(2)) return dice.one_in(2) ? universe.boolean : universe.natural;
  return dice.pick(universe.datatypes);
}

const SimpleType* TermMaker::any_type() {
  return dice.one_in(6) ? dice.pick(universe.function_types) : any_datatype();
}

Binding TermMaker::fresh(const SimpleType* type, Binding::Kind kind) {
  const std::string own = "x" + std::to_string(++names_);
  const std::string freed = std::exchange(freed_name_, {});
  const bool shadows = style_ == Style::shadowing && !freed.empty();
  tally["shadowing binder"] += shadows ? 1 : 0;
  return {shadows ? freed : own, type, kind};
}

/// Sometimes gives up a variable, so that the next one can have its name.
void TermMaker::hide_a_variable() {
  if (!dice.one_in(3)) return;
  if (const auto victim = any_variable([](const Binding&) { return true; })) {
    scope[*victim].is_hidden = true;
    freed_name_ = scope[*victim].name;
  }
}

bool TermMaker::hides_nothing() const { return std::ranges::none_of(scope, &Binding::is_hidden); }

std::vector<Clause> TermMaker::clauses(const SimpleType* type, int depth) {
  std::vector<Clause> all;
  for (const SimpleType::Variant& variant : type->variants) {
    std::vector<Clause> prefixes{{"(" + variant.name}};
    for (const SimpleType::Slot& slot : variant.slots) {
      std::vector<Clause> parts;
      if (depth > 1 && !slot.is_irrelevant && slot.forced.empty() && prefixes.size() <= 2 && dice.one_in(2)) {
        ++tally["nested pattern"];
        parts = clauses(slot.type, depth - 1);
      } else {
        Binding x = slot.is_irrelevant ? fresh(nullptr, Binding::Kind::unusable) : fresh(slot.type);
        x.value = slot.forced;
        x.known = slot.forced.empty() ? Binding::Known::nothing : Binding::Known::by_pattern;
        parts = {{x.name, {x}}};
      }
      for (const Clause& prefix : std::exchange(prefixes, {})) {
        for (const Clause& part : parts) {
          Clause& longer =
              prefixes.emplace_back(Clause{prefix.pattern + slot.around(part.pattern), prefix.bound});
          longer.bound.insert(longer.bound.end(), part.bound.begin(), part.bound.end());
        }
      }
    }
    for (const Clause& prefix : prefixes) all.push_back({prefix.pattern + ")", prefix.bound});
  }
  return all;
}

std::string TermMaker::term(const SimpleType* type, int depth) {
  const std::string text = depth <= 0 ? leaf(type) : compound(type, depth - 1);
  return noise_ && noise_->one_in(5) ? detour(type, text) : text;
}

std::pair<std::string, std::string> TermMaker::twins(const SimpleType* type, int depth) {
  const Dice noise(static_cast<std::uint32_t>(dice.below(UINT32_MAX)));
  const Dice start = dice;
  std::string first = term(type, depth);
  dice = start;
  noise_ = noise;
  changes_left_ = noise_->below(2);
  std::string second = term(type, depth);
  noise_.reset();
  return {std::move(first), std::move(second)};
}

std::string TermMaker::leaf(const SimpleType* type) {
  const auto x =
      dice.one_in(5) ? std::nullopt : any_variable([&](const Binding& it) { return it.type == type; });
  std::string text = x ? scope[*x].name : type->constant(dice);
  if (!noise_) return text;
  if (changes_left_ > 0 && noise_->one_in(2)) {
    --changes_left_;
    return type->constant(*noise_);
  }
  const bool may_unfold = x && scope[*x].known != Binding::Known::nothing && hides_nothing();
  return may_unfold && !noise_->one_in(4) ? scope[*x].value : text;
}

/// A longer way to the same value.
std::string TermMaker::detour(const SimpleType* type, const std::string& text) {
  if (!noise_) return text;
  const std::string other = type->constant(*noise_);
  switch (noise_->below(5)) {
    case 0: return join({"(let w = (", text, " : ", type->text, ") in w)"});
    case 1: return join({"(id [", type->text, "] ", text, ")"});
    case 2: return join({"(if even 3 then ", other, " else ", text, ")"});
    case 3: return join({"(subst ", text, " by same 2)"});
    default: return join({"(case double 1 of { Succ Zero -> ", other, "; w -> ", text, " })"});
  }
}

std::string TermMaker::compound(const SimpleType* type, int depth) {
  switch (dice.below(10)) {
    case 0: return leaf(type);
    case 1:
    case 2: return introduction(type, depth);
    case 3:
    case 4:
    case 5: return call(type, depth);
    case 6: return binding(type, depth);
    case 7: return cast(type, depth);
    default: return match(type, depth);
  }
}

/// A lambda or a constructor.
std::string TermMaker::introduction(const SimpleType* type, int depth) {
  if (type->domain != nullptr) {
    ++tally["lambda"];
    return locally([&] {
      hide_a_variable();
      const std::string name = scope.emplace_back(fresh(type->domain)).name;
      return join({"(\\", name, ". ", term(type->codomain, depth), ")"});
    });
  }
  const SimpleType::Variant& variant = dice.pick(type->variants);
  ++tally[type->is_indexed ? "indexed constructor" : "constructor"];
  std::string text = "(" + variant.name;
  for (const SimpleType::Slot& slot : variant.slots) {
    tally["irrelevant argument"] += slot.is_irrelevant ? 1 : 0;
    text += slot.around(slot.forced.empty() ? term(slot.type, depth) : slot.forced);
  }
  return text + ")";
}

/// A call of a global or of a variable.
std::string TermMaker::call(const SimpleType* type, int depth) {
  std::vector<Callable> fitting;
  for (const Callable& global : universe.callables) {
    if (global.result == type) fitting.push_back(global);
  }
  for (const Binding& it : scope) {
    if (it.kind == Binding::Kind::vector && type == universe.natural && hides_nothing()) {
      fitting.push_back({join({"count ", scope[it.partner].name, " ", it.name}), {}, type});
    } else if (!it.is_hidden && it.type != nullptr && it.type->codomain == type) {
      fitting.push_back({it.name, {it.type->domain}, type});
    }
  }
  if (fitting.empty()) return introduction(type, depth);
  ++tally["call"];
  const Callable& chosen = dice.pick(fitting);
  std::string text = "(" + chosen.name;
  for (const SimpleType* parameter : chosen.parameters) text += " " + term(parameter, depth);
  return text + ")";
}

/// A let, or a lambda with its argument.
std::string TermMaker::binding(const SimpleType* type, int depth) {
  const SimpleType* bound = any_type();
  const std::string value = term(bound, depth);
  return locally([&] {
    hide_a_variable();
    const std::string name = scope.emplace_back(fresh(bound)).name;
    const std::string body = term(type, depth);
    if (dice.one_in(3))
      return join({"((\\", name, ". ", body, " : ", bound->text, " -> ", type->text, ") ", value, ")"});
    ++tally["let"];
    return join({"(let ", name, " = (", value, " : ", bound->text, ") in ", body, ")"});
  });
}

std::string TermMaker::match(const SimpleType* type, int depth) {
  const auto is_data = [](const Binding& it) { return it.type != nullptr && it.type->domain == nullptr; };
  const auto x = dice.one_in(3) ? std::nullopt : any_variable(is_data);
  const SimpleType* matched = x ? scope[*x].type : any_datatype();
  const std::string scrutinee =
      x ? scope[*x].name : join({"(", term(matched, depth), " : ", matched->text, ")"});
  ++tally[matched->is_indexed ? "indexed case" : "case"];
  if (matched == universe.boolean && dice.one_in(2)) {
    return join({"(if ", scrutinee, " then ", term(type, depth), " else ", term(type, depth), ")"});
  }
  return locally([&] {
    hide_a_variable();
    const std::vector<Clause> all = clauses(matched, 2);
    freed_name_.clear();
    std::string text = "(case " + scrutinee + " of { ";
    for (const Clause& clause : all) {
      if (&clause != all.data() && dice.one_in(3)) return join({text, "_ -> ", term(type, depth), " })"});
      text += locally([&] {
                scope.insert(scope.end(), clause.bound.begin(), clause.bound.end());
                return term(type, depth);
              }).insert(0, clause.pattern + " -> ") +
              (&clause == &all.back() ? " })" : "; ");
    }
    return text;
  });
}

/// A subst, by an assumption or by a proof that computes as far as its number does.
std::string TermMaker::cast(const SimpleType* type, int depth) {
  ++tally["subst"];
  const auto proof = any_variable([](const Binding& it) { return it.kind == Binding::Kind::proof; });
  return join({"(subst ", term(type, depth), " by ",
               proof ? scope[*proof].name : "same " + term(universe.natural, depth), ")"});
}

}  // namespace pi::testing
