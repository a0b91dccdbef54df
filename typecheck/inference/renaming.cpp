#include "typecheck/inference/renaming.hpp"

#include "typecheck/inference/quoting.hpp"

namespace pi {
namespace {

Parameters parameters_for(const Flexible& use, std::size_t count) {
  Parameters parameters;
  const std::size_t first = use.spine.size() - use.brackets.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Value& argument = settled(use.spine[first + i]);
    parameters.binders.push_back({argument->kind == Kind::variable ? argument->as<Variable>().name : Symbol(),
                                  {},
                                  use.brackets[i] == Brackets::none ? Brackets::none : Brackets::square});
  }
  return parameters;
}

/// With only the first `arguments` of the further arguments of `use`.
std::optional<Renamed> abstracted(Inference& inference, const Flexible& use, std::span<const Value> variables,
                                  std::size_t arguments, const Value& value, Place place) {
  const std::size_t own = use.spine.size() - use.brackets.size();
  Quoting quoting(inference, use.head, variables.first(own + arguments));
  return rebound::with_size(own, [&]<class P>(rebound::Size<P> size) -> std::optional<Renamed> {
    std::optional<Term<P>> body;
    if (arguments == 0) {
      body = quote(quoting, size, value, place);
    } else {
      rebound::with_size(arguments, [&](auto more) {
        if (auto inside = quote(quoting, more + size, value, place))
          body = Lambda<P>{rebound::PatternBind<Language, Parameters, P>::bind(parameters_for(use, arguments),
                                                                               more, std::move(*inside)),
                           {}};
      });
    }
    if (!body) return std::nullopt;
    return Renamed{Abstraction::bind({size.count()}, size, std::move(*body)), std::move(quoting.unsolved),
                   quoting.weight, quoting.uses == 0, quoting.has_repeated_variable};
  });
}

}  // namespace

Value as_variable(Evaluator& evaluator, const Value& value) {
  Value result = settled(value);
  if (result->kind == Kind::variable) return result;
  result = settled(through_solutions(std::move(result)));
  if (result->is_suspended() && !is_costly(evaluator, result)) result = evaluator.force(result);
  return result->kind == Kind::variable ? result : Value();
}

std::optional<Renamed> invert(Inference& inference, const Flexible& use, const Value& value) {
  Evaluator& evaluator = inference.checker().evaluator;
  Values variables;
  variables.reserve(use.spine.size());
  for (const Value& argument : use.spine) {
    if (!variables.emplace_back(as_variable(evaluator, argument))) return std::nullopt;
  }
  const std::span<const Value> all(variables.data(), variables.size());
  // There is no eta rule, so `?P x = P x` has two solutions. `P` is the one that is meant.
  Values functions{use.brackets.empty() || is_costly(evaluator, value) ? value : evaluator.force(value)};
  for (std::size_t i = all.size(); functions.size() <= use.brackets.size(); --i) {
    const Value call = functions.back();
    if (call->kind != Kind::stuck || call->as<Stuck>().term || std::ranges::count(all, all[i - 1]) > 1 ||
        as_variable(evaluator, call->as<Stuck>().argument) != all[i - 1])
      break;
    functions.push_back(call->as<Stuck>().subject);
  }
  for (; functions.size() > 1; functions.pop_back()) {
    const std::size_t arguments = use.brackets.size() + 1 - functions.size();
    if (auto shorter = abstracted(inference, use, all, arguments, functions.back(), Place::flexible))
      return shorter;
  }
  return abstracted(inference, use, all, use.brackets.size(), value, Place::rigid);
}

Abstraction restriction(const Flexible& use, const std::vector<bool>& is_kept, const MetaState& rest) {
  const auto own = static_cast<std::uint32_t>(use.spine.size() - use.brackets.size());
  const auto narrower = [&]<class All>(rebound::Size<All> all) {
    Meta<All> kept{&rest};
    for (std::uint32_t i = 0; i < all.count(); ++i) {
      if (is_kept[i]) kept.arguments.emplace_back(Var<All>{rebound::bound_variable<Z>(all, i)});
    }
    return Term<All>(std::move(kept));
  };
  return Abstraction::bind({own}, [&]<class P>(rebound::Size<P> size) -> Term<P> {
    if (use.brackets.empty()) return narrower(size);
    return Lambda<P>{
        rebound::PatternBind<Language, Parameters, P>::bind(parameters_for(use, use.brackets.size()),
                                                            [&](auto more) { return narrower(more + size); }),
        {}};
  });
}

std::optional<Term<Z>> without_metavariables(Inference& inference, const Term<Z>& term) {
  Quoting quoting(inference, nullptr, {});
  quoting.lets = Quoting::Lets();
  std::optional<Term<Z>> result =
      quote_text(quoting, rebound::size_of<Z>, Closure(Bindings<Z>(), term), Place::written);
  return quoting.uses == 0 ? result : std::nullopt;
}

}  // namespace pi
