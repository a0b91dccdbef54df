#include "typecheck/engine/compiled/analysis.hpp"

#include <algorithm>
#include <rebound/free_variables.hpp>

#include "typecheck/engine/suspend.hpp"

namespace pi::compiled {
namespace {

/// What a case or a subst evaluates first.
std::optional<Placed> awaited_subject(const Placed& text) {
  return text.open([](const auto& places, auto term) -> std::optional<Placed> {
    if (const auto* it = term.template as<Case>(); it && is_strict(*it)) return Placed(places, it->scrutinee);
    if (const auto* it = term.template as<Subst>()) return Placed(places, it->proof);
    return std::nullopt;
  });
}

/// A variable that is the whole result does not count: to run it early would turn a loop into a recursion.
Slot slot_awaited_by(Machine& machine, const Placed& text, unsigned depth) {
  constexpr unsigned deepest_look = 6;
  if (depth == deepest_look) return Slot::none;
  std::optional<Placed> first = awaited_subject(text);
  if (const std::optional<Site> site = call_site(machine, text); site && site->callee == nullptr) {
    first = site->head;
  } else if (site) {
    const Slot input = slot_awaited_by(machine, site->callee->text, depth + 1);
    if (input != Slot::none) first = site->arguments[position_of(input)];
  }
  if (!first) return Slot::none;
  return first->form() == form<Var> ? slot_of_variable(*first) : slot_awaited_by(machine, *first, depth + 1);
}

Value constant_within(const Placed& text, std::size_t& nodes_left) {
  if (nodes_left == 0) return {};
  --nodes_left;
  return text.open([&]<class N>(const Places<N>& places, TermView<N> term) -> Value {
    if (const auto* it = term.template as<Numeral>()) return make<Number>(Kind::numeral, it->value);
    if (const Value* type = bare_type(term)) return *type;
    if (const auto* it = term.template as<Constant>()) return value_of(it->keyword);
    const auto* it = term.template as<Construct>();
    if (it == nullptr) return {};
    Values fields;
    for (const Argument<N>& field : it->arguments) {
      if (!fields.emplace_back(constant_within({places, field.term}, nodes_left))) return {};
    }
    return make_constructor(it->shape, fields);
  });
}

}  // namespace

Slot slot_of_variable(const Placed& text) {
  return text.open([](const auto& places, auto term) {
    const auto* variable = term.template as<Var>();
    return variable == nullptr ? Slot::none : places[variable->index];
  });
}

Sequence<Slot> slots_of(const Placed& text) {
  Sequence<Slot> found;
  text.open([&](const auto& places, auto term) {
    rebound::any_free(term, [&](auto variable) {
      if (std::ranges::find(found, places[variable]) == found.end()) found.push_back(places[variable]);
      return false;
    });
  });
  return found;
}

Placed renumbered(const Placed& text, std::span<const Slot> slots) {
  const auto position = [&](Slot slot) {
    const auto found = std::ranges::find(slots, slot);
    return found == slots.end() ? Slot::none : slot_at(static_cast<std::size_t>(found - slots.begin()));
  };
  return text.open([&](const auto& places, auto term) { return Placed(places.map(position), term); });
}

Placed trimmed(const Placed& text) {
  const Sequence<Slot> used = slots_of(text);
  const auto if_used = [&](Slot slot) {
    return std::ranges::find(used, slot) == used.end() ? Slot::none : slot;
  };
  return text.open([&](const auto& places, auto term) { return Placed(places.map(if_used), term); });
}

Value constant_value(const Placed& text) {
  std::size_t nodes_left = 256;
  return constant_within(text, nodes_left);
}

Slot first_matched(const Routine& routine) {
  const std::optional<Placed> subject = awaited_subject(routine.text);
  return subject && routine.text.form() == form<Case> ? slot_of_variable(*subject) : Slot::none;
}

Slot first_needed(const Routine& routine) { return slot_awaited_by(*routine.machine, routine.text, 0); }

std::optional<Site> call_site(Machine& machine, const Placed& text) {
  return text.open([&]<class N>(const Places<N>& places, TermView<N> term) -> std::optional<Site> {
    const Apply<N>* call = term.template as<Apply>();
    if (call == nullptr || call->arguments.size() > most_arguments) return std::nullopt;
    Site site{{places, call->head}};
    site.arguments.reserve(call->arguments.size());
    for (const Argument<N>& argument : call->arguments) {
      site.arguments.emplace_back(places, argument.term);
      site.application.brackets.push_back(argument.brackets);
    }
    const Ref<N>* name = call->head.template as<Ref>();
    if (name == nullptr || !as_definition(*name->global).function) return site;
    site.function = as_definition(*name->global).function;
    Routine* callee = routine_of(machine, site.function->as<Function>());
    if (callee != nullptr && callee->inputs <= site.arguments.size()) site.callee = callee;
    return site;
  });
}

}  // namespace pi::compiled
