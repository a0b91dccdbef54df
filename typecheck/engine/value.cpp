#include "typecheck/engine/value.hpp"

#include <boost/unordered/unordered_flat_set.hpp>
#include <rebound/free_variables.hpp>

namespace pi {

Value make_stuck_application(Value function, Value argument, Brackets brackets) {
  Cell* blocker = blocker_of(function.get());
  return make<Stuck>(Kind::stuck, std::move(function), blocker, std::nullopt, std::move(argument), brackets);
}

Value make_stuck(Value subject, Closure term) {
  const bool waits_inside = subject->kind == Kind::constructor && term.form() == form<Case>;
  Cell* blocker = blocker_of(subject.get());
  Value stuck =
      make<Stuck>(Kind::stuck, std::move(subject), blocker, std::move(term), Value(), Brackets::none);
  if (waits_inside) stuck->as<Stuck>().blocker = stuck.get();
  return stuck;
}

void add_parts(Cell& cell, std::vector<Value>& parts) {
  const auto add_all = [&](std::span<Value> values) {
    parts.insert(parts.end(), values.begin(), values.end());
  };
  const auto add_free = [&](const Closure& closure) {
    closure.open([&](const auto& env, auto term) {
      rebound::any_free(term, [&](auto variable) {
        parts.push_back(env[variable]);
        return false;
      });
    });
  };
  switch (cell.kind) {
    case Kind::thunk:
    case Kind::pi: add_free(cell.as<Closed>().closure); break;
    case Kind::evaluated: parts.push_back(cell.as<Evaluated>().result); break;
    case Kind::folded:
      if (definition_of(cell) == nullptr) add_free(cell.as<Folded>().closure);
      break;
    case Kind::function:
      add_free(cell.as<Function>().lambda);
      add_all(cell.as<Function>().arguments());
      break;
    case Kind::constructor:
    case Kind::datatype:
    case Kind::equality: add_all(cell.as<Compound>().fields()); break;
    case Kind::stuck: {
      const Stuck& stuck = cell.as<Stuck>();
      parts.push_back(stuck.subject);
      if (stuck.term) {
        add_free(*stuck.term);
      } else {
        parts.push_back(stuck.argument);
      }
      break;
    }
    default: break;
  }
}

void break_cycles(std::vector<Value> roots) {
  boost::unordered_flat_set<const Cell*> seen;  // nothing is made meanwhile, so no address is used twice
  while (!roots.empty()) {
    const Value value = std::move(roots.back());
    roots.pop_back();
    if (!value || (!value.is_unique() && !seen.insert(value.get()).second)) continue;
    add_parts(*value, roots);
    if (value->kind == Kind::evaluated) value->as<Evaluated>().result = {};
    if (value->kind == Kind::folded) roots.push_back(std::move(value->as<Folded>().result));
  }
}

}  // namespace pi
