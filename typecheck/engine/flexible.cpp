#include "typecheck/engine/flexible.hpp"

#include <algorithm>
#include <rebound/stack.hpp>

#include "typecheck/engine/suspend.hpp"

namespace pi {

const MetaStates& MetaState::unsolved_parts() const {
  rebound::check_stack();
  if (std::ranges::none_of(open, [](const MetaState* part) { return part->solution.has_value(); }))
    return open;
  MetaStates now;
  for (const MetaState* part : open) {
    if (!part->solution) {
      now.push_back(part);
    } else {
      const MetaStates& inner = part->unsolved_parts();
      now.insert(now.end(), inner.begin(), inner.end());
    }
  }
  std::ranges::sort(now);
  now.erase(std::ranges::unique(now).begin(), now.end());
  return open = std::move(now);
}

Value value_of_meta(const Closure& use) {
  return use.open([&]<class N>(const Bindings<N>& env, TermView<N> term) {
    const Meta<N>& it = term.template get<Meta>();
    if (it.variable == nullptr) return make_atom(Kind::unknown);
    const MetaState& variable = state_of(*it.variable);
    const auto argument = [&](std::uint32_t i) { return fold<N>(env, it.arguments[i]); };
    if (!variable.solution) return make_stuck(make<Awaited>(Kind::meta, &variable), use);
    if (variable.own_value && is_own(use, variable)) return variable.own_value;
    if (variable.shared) return variable.shared;
    if (variable.projection) return argument(*variable.projection);
    return fold(rebound::close_with(*variable.solution, Bindings<Z>(), argument));
  });
}

bool read_flexible(const Value& value, Flexible& flexible) {
  boost::container::small_vector<const Stuck*, 4> applications;
  const Cell* head = value.get();
  for (; head->kind == Kind::stuck && !head->as<Stuck>().term; head = head->as<Stuck>().subject.get())
    applications.push_back(&head->as<Stuck>());
  const Closure* use = use_in(*head);
  if (use == nullptr) return false;
  flexible.head = &variable_of(*use);
  use->open([&]<class N>(const Bindings<N>& env, TermView<N> term) {
    flexible.spine.reserve(term.template get<Meta>().arguments.size() + applications.size());
    for (const Term<N>& argument : term.template get<Meta>().arguments)
      flexible.spine.push_back(fold<N>(env, argument));
  });
  for (; !applications.empty(); applications.pop_back()) {
    flexible.spine.push_back(applications.back()->argument);
    flexible.brackets.push_back(applications.back()->brackets);
  }
  return true;
}

}  // namespace pi
