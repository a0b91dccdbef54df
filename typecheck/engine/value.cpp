#include "typecheck/engine/value.hpp"

#include <boost/unordered/unordered_flat_set.hpp>
#include <rebound/free_variables.hpp>

#include "typecheck/engine/flexible.hpp"
#include "typecheck/engine/routine.hpp"

namespace pi {
namespace {

template <class Made> [[gnu::always_inline]] inline void delete_with_values(Cell* cell) {
  const std::size_t count = cell->count;
  const std::size_t bytes = sizeof(Made) + (count + cell->spare) * sizeof(Value);
  Made* made = &cell->as<Made>();
  std::destroy_n(reinterpret_cast<Value*>(made + 1), count);
  made->~Made();
  rebound::deallocate(made, bytes);
}

template <class Made> [[gnu::always_inline]] inline void delete_as(Cell* cell) {
  rebound::delete_pooled(&cell->as<Made>());
}

template <auto remove> [[gnu::noinline, gnu::flatten]] void destroy_with(Cell* cell) {
  rebound::destroy_flat<remove>(cell);
}

/// Releases all parts of a constructor or a call but one, and gives that, or null. It frees nothing else.
/// Nothing if a second part would have to be freed, and the parts that it has released are then null.
[[gnu::always_inline]] inline std::optional<Cell*> release_all_but_one(std::span<Cell*> parts) {
  Cell* last_owned = nullptr;
  for (Cell*& part : parts) {
    if (part->references > 1) {
      --std::exchange(part, nullptr)->references;
    } else if (std::exchange(last_owned, part) != nullptr) [[unlikely]] {
      return std::nullopt;
    }
  }
  return last_owned;
}

// Most of what a long computation frees is a chain in which each cell frees at most one other. This loop
// follows such a chain without a call.
[[gnu::noinline]] void destroy_chain(Cell* cell) {
  static_assert(sizeof(Call) == sizeof(Compound));
  do {
    std::size_t bytes = Call::bytes(std::size_t{cell->count} + cell->spare);
    Cell* next = nullptr;
    if (cell->kind == Kind::constructor || cell->kind == Kind::call) {
      const std::optional<Cell*> part = release_all_but_one({cell->as<Call>().inputs(), cell->count});
      if (!part) return destroy_with<delete_with_values<Compound>>(cell);
      next = *part;
    } else if (cell->kind == Kind::evaluated) {
      next = cell->as<Evaluated>().result.get();
    } else if (cell->kind != Kind::stuck) {
      return destroy(cell);
    } else if (auto& stuck = cell->as<Stuck>(); !stuck.term && !stuck.subject.is_unique()) {
      next = stuck.argument.release();
      bytes = sizeof(Stuck);
      --stuck.subject->references;
    } else {
      return destroy_with<delete_as<Stuck>>(cell);
    }
    rebound::deallocate(cell, bytes);
    cell = next;
  } while (cell != nullptr && --cell->references == 0);
}

}  // namespace

void destroy(Cell* cell) {
  if (cell->kind == Kind::constructor) return destroy_chain(cell);
  switch (cell->kind) {
    case Kind::call:
    case Kind::evaluated:
    case Kind::stuck: return destroy_chain(cell);
    case Kind::thunk:
    case Kind::pi: return destroy_with<delete_as<Closed>>(cell);
    case Kind::folded: return destroy_with<delete_as<Folded>>(cell);
    case Kind::function: return destroy_with<delete_with_values<Function>>(cell);
    case Kind::datatype:
    case Kind::equality: return destroy_with<delete_with_values<Compound>>(cell);
    case Kind::meta: return destroy_with<delete_as<Awaited>>(cell);
    // These hold nothing, so freeing them cannot go deep.
    case Kind::numeral: return delete_as<Number>(cell);
    case Kind::variable: return delete_as<Variable>(cell);
    case Kind::postulate: return delete_as<Postulate>(cell);
    default: return delete_as<Cell>(cell);
  }
}

std::optional<Closure> text_of(const Cell& cell) {
  switch (cell.kind) {
    case Kind::thunk: return cell.as<Closed>().closure;
    case Kind::folded: return cell.as<Folded>().closure;
    case Kind::call:
      return close_over(*cell.as<Call>().routine->machine, cell.as<Call>().routine->text,
                        cell.as<Call>().inputs());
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

void add_parts(Cell& cell, Sequence<Value>& parts) {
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

void break_cycles(Sequence<Value> roots) {
  boost::unordered_flat_set<const Cell*> seen;  // nothing is made meanwhile, so no address is used twice
  while (!roots.empty()) {
    const Value value = std::move(roots.back());
    roots.pop_back();
    if (!value || (!value.is_unique() && !seen.insert(value.get()).second)) continue;
    add_parts(*value, roots);
    if (value->kind == Kind::evaluated) value->as<Evaluated>().result = {};
    if (value->kind == Kind::constructor &&
        value->count + value->spare <= UINT8_MAX) {  // it may have been a thunk
      std::ranges::destroy(value->as<Compound>().fields());
      value->spare = static_cast<std::uint8_t>(value->spare + std::exchange(value->count, 0));
    }
    if (value->kind == Kind::folded) roots.push_back(std::move(value->as<Folded>().result));
  }
}

}  // namespace pi
