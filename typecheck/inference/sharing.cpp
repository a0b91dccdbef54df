// Quoting metavariables, and keeping what is shared shared.
#include "typecheck/engine/function.hpp"
#include "typecheck/inference/filling.hpp"
#include "typecheck/inference/quoting.hpp"
#include "typecheck/inference/renaming.hpp"

namespace pi {
namespace {

using Lets = Quoting::Lets;

std::span<const Value> own_variables(const Flexible& use) {
  return {use.spine.data(), use.spine.size() - use.brackets.size()};
}

bool is_needed(const MetaState& variable, std::size_t position) {
  return variable.is_mentioned.empty() || variable.is_mentioned[position];
}

Value solution_at(const Flexible& use, const Abstraction& solution) {
  if (use.head->shared) return use.head->shared;
  return fold(rebound::close_with(solution, Bindings<Z>(), [&](std::uint32_t i) { return use.spine[i]; }));
}

std::optional<Term<N>> with_arguments(Quoting& quoting, rebound::Size<N> size, const Flexible& use,
                                      std::optional<Term<N>> head, Place place) {
  if (!head || use.brackets.empty()) return head;
  Apply<N> call{std::move(*head), {}};
  for (const Brackets brackets : use.brackets) {
    auto argument = quote(quoting, size, use.spine[own_variables(use).size() + call.arguments.size()],
                          std::min(place, Place::flexible));
    if (!argument) return std::nullopt;
    call.arguments.push_back({std::move(*argument), brackets});
  }
  return call;
}

/// The use itself, with the occurs check.
std::optional<Term<N>> mention(Quoting& quoting, rebound::Size<N> size, const Flexible& use, Place place) {
  const MetaState& variable = *use.head;
  if (variable.solution ? std::ranges::count(variable.unsolved_parts(), quoting.target) > 0
                        : &variable == quoting.target)
    return std::nullopt;
  const std::size_t weight = quoting.weight;
  Meta<N> result{&variable};
  result.arguments.reserve(own_variables(use).size());
  const Term<N> unused = Constant<N>{Keyword::type};
  for (const Value& value : own_variables(use)) {
    auto argument = is_needed(variable, result.arguments.size())
                        ? quote(quoting, size, value, std::min(place, Place::flexible))
                        : unused;
    if (!argument) return std::nullopt;
    result.arguments.push_back(std::move(*argument));
  }
  quoting.weight = std::max(weight, quoting.weight - std::min(quoting.weight, result.arguments.size()));
  quoting.unsolved.push_back(&variable);
  ++quoting.uses;
  return with_arguments(quoting, size, use, Term<N>(std::move(result)), place);
}

/// An unknown whose arguments are all variables cannot use those that are out of scope. False if it has none.
bool prune(Quoting& quoting, const Flexible& use) {
  const Unknown* unknown = use.head->unknown;
  if (unknown == nullptr || unknown->purpose.kind == Purpose::Kind::waiting_term ||
      use.head == quoting.target)
    return false;
  std::vector<bool> is_kept;
  for (const Value& argument : use.spine) {
    const Value variable = as_variable(quoting.evaluator, argument);
    if (!variable) return false;
    is_kept.push_back(quoting.find(*variable) != nullptr);
  }
  if (std::ranges::count(is_kept, false) == 0) return false;
  quoting.inference.prune(use, is_kept);
  return true;
}

// Printing

std::optional<Term<N>> bind_shared_in(Quoting& quoting, rebound::Size<N> size,
                                      std::span<Lets::Use* const> uses, const Value& body);
constexpr auto bind_shared = rebound::generic<bind_shared_in>;

std::optional<Term<N>> bind_shared_in(Quoting& quoting, rebound::Size<N> size,
                                      std::span<Lets::Use* const> uses, const Value& body) {
  while (!uses.empty() && uses.front()->count == 1) uses = uses.subspan(1);
  if (uses.empty()) return quote(quoting, size, body, Place::written);
  std::optional<Term<N>> value = quote(quoting, size, uses.front()->solution, Place::written);
  const Quoting::Under variable(quoting, 1);
  uses.front()->variable = variable[0];
  auto rest = bind_shared(quoting, size.next(), uses.subspan(1), body);
  if (!value || !rest) return std::nullopt;
  const Binder name{quoting.inference.checker().symbols.intern("shared")};
  return Let<N>{std::move(*value), {Parameter{name}, std::move(*rest)}};
}

/// The outermost use counts those inside it, and then gives a `let` to each that it has met twice.
std::optional<Term<N>> spell_out(Quoting& quoting, rebound::Size<N> size, Lets& lets, const Flexible& use,
                                 const Value& solution) {
  if (!lets.first_inner) {
    lets = {.first_inner = quoting.evaluator.next_level(), .is_counting = true};
    quote(quoting, size, solution, Place::written);
    lets.is_counting = false;
    std::optional<Term<N>> result = bind_shared(quoting, size, lets.order, solution);
    lets = {};
    return result;
  }
  std::vector<const void*> key{use.head};
  for (std::size_t i = 0; i < own_variables(use).size(); ++i) {
    const Value& value = use.spine[i];
    if (!is_needed(*use.head, i)) continue;
    if (value->kind != Kind::variable || value->as<Variable>().level > *lets.first_inner)
      return quote(quoting, size, solution, Place::written);
    key.push_back(value.get());
  }
  Lets::Use& known = lets.uses[key];
  if (!lets.is_counting)
    return quote(quoting, size, known.variable ? known.variable : solution, Place::written);
  if (known.count++ == 0) {
    known.solution = solution;
    quote(quoting, size, solution, Place::written);
    lets.order.push_back(&known);
  }
  return Gap<N>{};
}

}  // namespace

std::optional<Term<N>> quote_use(Quoting& quoting, rebound::Size<N> size, const Flexible& use, Place place) {
  const MetaState& variable = *use.head;
  if (!variable.solution) {
    if (place != Place::rigid || !prune(quoting, use)) return mention(quoting, size, use, place);
    if (!variable.solution) return std::nullopt;
  }
  const Value solution = solution_at(use, *variable.solution);
  if (quoting.lets)
    return with_arguments(quoting, size, use, spell_out(quoting, size, *quoting.lets, use, solution), place);
  const bool is_small = variable.is_final && variable.weight <= heaviest_copied;
  if (!is_small && !variable.projection && use.brackets.empty()) {
    if (auto shared = mention(quoting, size, use, Place::written); shared || place == Place::written)
      return shared;
  }
  Value whole = solution;
  for (std::size_t i = 0; i < use.brackets.size(); ++i) {
    if (is_costly(quoting.evaluator, whole)) return std::nullopt;
    const Value function = quoting.evaluator.force(whole);
    const Value& argument = use.spine[own_variables(use).size() + i];
    whole = function->kind == Kind::function ? apply_later(function, argument)
                                             : make_stuck_application(function, argument, use.brackets[i]);
  }
  return quote(quoting, size, whole, place);
}

std::optional<Term<N>> quote_shared(Quoting& quoting, rebound::Size<N> size, const Value& value,
                                    const std::function<std::optional<Term<N>>()>& read) {
  auto& shared = quoting.inference.shared_values();
  if (const auto found = shared.empty() ? shared.end() : shared.find(value.get()); found != shared.end()) {
    if (auto again =
            mention(quoting, size, {found->second.variable, found->second.arguments}, Place::written))
      return again;
  }
  const auto [mentioned, uses, weight] = std::tuple(quoting.unsolved.size(), quoting.uses, quoting.weight);
  std::optional<Term<N>> term = read();
  if (!term || quoting.weight - weight <= heaviest_copied) return term;
  MetaState& variable = quoting.inference.new_variable({});
  const auto first = quoting.unsolved.begin() + static_cast<std::ptrdiff_t>(mentioned);
  quoting.inference.record(variable, Abstraction::bind({size.count()}, size, *term),
                           {first, quoting.unsolved.end()}, quoting.weight - weight, quoting.uses == uses);
  quoting.weight = weight;
  quoting.inference.shared_values().insert_or_assign(value.get(),
                                                     Inference::Shared{value, &variable, quoting.variables});
  return mention(quoting, size, {&variable, quoting.variables}, Place::written);
}

}  // namespace pi
