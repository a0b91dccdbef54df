#include "typecheck/kernel/occurrence.hpp"

#include "typecheck/kernel/parts.hpp"
#include "typecheck/kernel/reduction.hpp"

namespace pi::kernel {

bool mentions(Engine& engine, const Value& term, const Target& is_target) {
  // Shared parts are visited once, which for a small term is not worth a table.
  constexpr std::size_t few = 32;
  boost::unordered_flat_map<const void*, Value> seen;
  Values pending{term};
  for (std::size_t visited = 0; !pending.empty(); ++visited) {
    const Value next = std::move(pending.back());
    pending.pop_back();
    if (visited > few && !next.is_unique() && !seen.emplace(next.identity(), next).second) continue;
    if (!engine.meter.step() || is_target(next)) return true;
    if (const auto* variable = next.as<Local>()) {
      if (const Value* value = engine.equations.value_of(*variable)) pending.push_back(*value);
    } else {
      for (Argument<Z>& part : Opener(engine).parts_of(next)) pending.push_back(std::move(part.term));
    }
  }
  return false;
}

bool mentions_variable_from(Engine& engine, const Value& term, rebound::Level first) {
  const rebound::Level end = engine.next_level;  // the search opens binders of its own
  return first != end && mentions(engine, term, [&](const Value& part) {
           const auto* variable = part.as<Local>();
           return variable != nullptr && first <= variable->level && variable->level < end;
         });
}

bool depends_on(Engine& engine, const Value& term, const Target& is_target) {
  rebound::check_stack();
  if (!mentions(engine, term, is_target)) return false;
  const Value head = whnf(engine, term);
  if (engine.meter.is_spent() || is_target(head)) return true;
  return std::ranges::any_of(Opener(engine).parts_of(head), [&](const Argument<Z>& part) {
    return depends_on(engine, part.term, is_target);
  });
}

}  // namespace pi::kernel
