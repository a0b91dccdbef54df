#include "typecheck/engine/value.hpp"

#include <boost/unordered/unordered_flat_set.hpp>
#include <rebound/free_variables.hpp>

#include "typecheck/engine/flexible.hpp"
#include "typecheck/engine/routine.hpp"

namespace pi {
namespace {

template <class Made> void delete_with_values(Cell* cell) {
  const std::size_t count = cell->count;
  Made* made = &cell->as<Made>();
  std::destroy_n(reinterpret_cast<Value*>(made + 1), count);
  made->~Made();
  rebound::deallocate(made, sizeof(Made) + count * sizeof(Value));
}

void delete_cell(Cell* cell) {
  switch (cell->kind) {
    case Kind::thunk:
    case Kind::pi: return rebound::delete_pooled(&cell->as<Closed>());
    case Kind::folded: return rebound::delete_pooled(&cell->as<Folded>());
    case Kind::function: return delete_with_values<Function>(cell);
    case Kind::call: return delete_with_values<Call>(cell);
    case Kind::constructor:
    case Kind::datatype:
    case Kind::equality: return delete_with_values<Compound>(cell);
    case Kind::numeral: return rebound::delete_pooled(&cell->as<Number>());
    case Kind::variable: return rebound::delete_pooled(&cell->as<Variable>());
    case Kind::postulate: return rebound::delete_pooled(&cell->as<Postulate>());
    case Kind::meta: return rebound::delete_pooled(&cell->as<Awaited>());
    case Kind::stuck: return rebound::delete_pooled(&cell->as<Stuck>());
    default: return rebound::delete_pooled(cell);
  }
}

[[gnu::noinline]] void destroy_any(Cell* cell) {
  // The checker's own variables and simplest types hold nothing, so freeing them cannot go deep.
  if (cell->kind == Kind::variable) return rebound::delete_pooled(&cell->as<Variable>());
  if (cell->kind == Kind::universe) return rebound::delete_pooled(cell);
  if (cell->kind == Kind::datatype && cell->count == 0) return rebound::delete_pooled(&cell->as<Compound>());
  rebound::destroy_flat<delete_cell>(cell);
}

// Most of what a long computation frees is a chain in which each cell frees at most one other. This loop
// follows such a chain without a call.
[[gnu::noinline]] void destroy_chain(Cell* cell) {
  static_assert(sizeof(Call) == sizeof(Compound));
  do {
    const std::size_t count = cell->count;
    std::size_t bytes = Call::bytes(count);
    Cell* next = nullptr;
    if (cell->kind == Kind::evaluated) {
      next = cell->as<Evaluated>().result.get();
    } else if (cell->kind == Kind::constructor || cell->kind == Kind::call) {
      Cell** parts = reinterpret_cast<Call*>(cell)->inputs();
      for (std::size_t i = count; i > 1; --i) {
        if (parts[i - 1]->references == 1) [[unlikely]] {
          std::fill(parts + i, parts + count, nullptr);
          return destroy_any(cell);
        }
        --parts[i - 1]->references;
      }
      if (count != 0) next = parts[0];
    } else if (cell->kind == Kind::stuck && !cell->as<Stuck>().term &&
               !cell->as<Stuck>().subject.is_unique()) {
      next = cell->as<Stuck>().argument.release();
      bytes = sizeof(Stuck);
      --cell->as<Stuck>().subject->references;
    } else {
      return destroy_any(cell);
    }
    rebound::deallocate(cell, bytes);
    cell = next;
  } while (cell != nullptr && --cell->references == 0);
}

bool may_start_chain(Kind kind) {
  return kind == Kind::evaluated || kind == Kind::constructor || kind == Kind::call || kind == Kind::stuck;
}

}  // namespace

// Cells of one part, as in a unary or binary number, all have one size and need the least work.
void destroy(Cell* cell) {
  do {
    const bool is_evaluated = cell->kind == Kind::evaluated;
    if (cell->count != 1 || (cell->kind != Kind::constructor && !is_evaluated))
      return may_start_chain(cell->kind) ? destroy_chain(cell) : destroy_any(cell);
    Cell* next =
        is_evaluated ? cell->as<Evaluated>().result.get() : cell->as<Compound>().fields().front().get();
    rebound::deallocate(cell, Call::bytes(1));
    cell = next;
  } while (cell != nullptr && --cell->references == 0);
}

std::optional<Closure> text_of(const Cell& cell) {
  switch (cell.kind) {
    case Kind::thunk: return cell.as<Closed>().closure;
    case Kind::folded: return cell.as<Folded>().closure;
    case Kind::call: return close_over(cell.as<Call>().routine->text, cell.as<Call>().inputs());
    default: return std::nullopt;
  }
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
    case Kind::call:
      for (Cell* input : std::span(cell.as<Call>().inputs(), cell.count))
        parts.push_back(Value::share(input));
      break;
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
