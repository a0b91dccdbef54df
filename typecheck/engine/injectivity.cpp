#include "typecheck/engine/injectivity.hpp"

#include <bit>

#include "typecheck/engine/congruence.hpp"

namespace pi {
namespace {

constexpr std::size_t most_arguments = 63;

/// Looks for the parameters in those parts of a result that no substitution can take away.
std::uint64_t rigid_parameters(Evaluator& evaluator, const Values& parameters, Value result) {
  const rebound::Level last_parameter = parameters.back()->as<Variable>().level;
  const auto is_bound_inside = [&](const Value& value) {
    return value && value->kind == Kind::variable && value->as<Variable>().level > last_parameter;
  };
  std::uint64_t found = 0;
  std::vector<Value> waiting{std::move(result)};
  while (!waiting.empty() && std::cmp_less(std::popcount(found), parameters.size()) &&
         evaluator.budget().step()) {
    Value head = evaluator.try_force(waiting.back());
    waiting.pop_back();
    if (!head) break;
    if (!head->is_neutral()) {
      for (ValuePair& part : parts_side_by_side(evaluator, head, head))
        waiting.push_back(std::move(part.first));
      continue;
    }
    std::vector<Value> arguments;
    for (; head->kind == Kind::stuck && !head->as<Stuck>().term; head = Value(head->as<Stuck>().subject))
      arguments.push_back(settled(head->as<Stuck>().argument));
    if (is_bound_inside(head)) waiting.insert(waiting.end(), arguments.begin(), arguments.end());
    const auto is_pattern = [&](const Value& it) {
      return is_bound_inside(it) && std::ranges::count(arguments, it) == 1;
    };
    const auto parameter = std::ranges::find(parameters, head);
    if (parameter != parameters.end() && std::ranges::all_of(arguments, is_pattern))
      found |= std::uint64_t{1} << (parameter - parameters.begin());
  }
  return found;
}

[[gnu::noinline]] std::uint64_t find_injective(Evaluator& evaluator, const Definition& function,
                                               std::size_t count) {
  constexpr std::uint64_t most_steps = 4000;
  const Evaluator::Elsewhere knowing_nothing(evaluator, nullptr);
  const Budget::Ration bound(evaluator.budget(), most_steps);
  Values parameters;
  Value call = evaluator.try_force(function.value);
  while (call && parameters.size() < count)
    call = evaluator.try_apply(call, parameters.emplace_back(evaluator.fresh_variable({})));
  const std::uint64_t injective = call ? rigid_parameters(evaluator, parameters, std::move(call)) : 0;
  function.injectivity.emplace_back(count, injective);
  return injective;
}

}  // namespace

std::uint64_t injective_arguments(Evaluator& evaluator, const Definition& function, std::size_t count) {
  for (const auto& [arguments, injective] : function.injectivity) {
    if (arguments == count) return injective;
  }
  return count > most_arguments ? 0 : find_injective(evaluator, function, count);
}

}  // namespace pi
