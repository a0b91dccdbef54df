#include "typecheck/report/display.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "typecheck/engine/kept.hpp"
#include "typecheck/inference/elaborating.hpp"

namespace pi {
namespace {

std::vector<Symbol> distinct_names(Symbols& symbols, std::span<const Local> locals) {
  std::vector<Symbol> names(locals.size());
  boost::unordered_flat_map<Symbol, std::size_t> inner_uses;
  for (std::size_t i = locals.size(); i-- > 0;) {
    const Symbol name = locals[i].binder.name;
    const std::size_t rank = inner_uses[name]++ + (name.is_wildcard() ? 1 : 0);
    names[i] = rank == 0 ? name : symbols.intern(fmt::format("{}#{}", name.text(), rank));
  }
  return names;
}

/// The value that each local gives its name to. After `let y = x`, that value is still called x.
std::vector<const Cell*> named_values(std::span<const Local> locals) {
  std::vector<const Cell*> values;
  values.reserve(locals.size());
  boost::unordered_flat_set<const Cell*> taken;
  for (const Local& local : locals) {
    const Cell* value = local.value.get();
    const bool has_name = definition_of(*value) != nullptr || value->kind == Kind::postulate;
    const bool is_nameless = value->kind != Kind::variable && local.binder.name.is_wildcard();
    values.push_back(has_name || is_nameless || !taken.insert(value).second ? nullptr : value);
  }
  return values;
}

/// Calls `use(show, names, state)`, where `show(value, unfolding, most_nodes)` prints a value of the context.
/// Given the `type` of the value, it adds the annotations that are needed.
template <class Use>
auto with_display(Checker& checker, std::span<const Local> locals, const Supplied& supplied, Use use,
                  const Value& type = {}) {
  const std::vector<Symbol> names = distinct_names(checker.symbols, locals);
  const std::vector<const Cell*> values = named_values(locals);
  rebound::NameTable<Symbol> name_table;
  rebound::NameTable<const Cell*> value_table;
  ReadBack state{.evaluator = checker.evaluator, .keeps_origins = static_cast<bool>(type)};
  return rebound::with_size(locals.size(), [&](auto size) {
    return name_table.empty().with(
        size, [&](std::uint32_t i) { return names[i]; },
        [&](auto spelling) {
          return value_table.empty().with(
              size, [&](std::uint32_t i) { return values[i]; },
              [&](auto known) {
                const auto show_one = [&](const Value& value, Unfolding unfolding, std::size_t most_nodes) {
                  state.nodes_left = most_nodes;
                  const PrintOptions options{.globals = checker.module->globals,
                                             .symbols = checker.symbols,
                                             .most_nodes = most_nodes,
                                             .supplied = checker.module->infers ? supplied : Supplied::shown};
                  auto term = unfolding == Unfolding::all ? read_normal_form(state, known, value)
                                                          : read_back(state, known, value, unfolding);
                  if (type && state.may_need_annotation && state.nodes_left > 0)
                    term = with_annotations(checker, size, locals.data(), term, type).value_or(term);
                  return show(options, spelling, term);
                };
                return use(show_one, names, state);
              });
        });
  });
}

}  // namespace

std::string show_value(Checker& checker, std::span<const Local> locals, const Value& value,
                       Unfolding unfolding, std::size_t most_nodes, Supplied supplied) {
  return with_display(checker, locals, supplied, [&](auto show_one, const auto&, ReadBack&) {
    return show_one(value, unfolding, most_nodes);
  });
}

void with_values_shown(Checker& checker, std::span<const Local> locals,
                       const std::function<void(const ShowValue&)>& use) {
  Supplied chosen = Supplied::hidden;
  with_display(checker, locals, chosen, [&](auto show_one, const auto&, ReadBack&) {
    use([&](const Value& value, Unfolding unfolding, Supplied supplied) {
      chosen = supplied;
      return show_one(value, unfolding, message_nodes);
    });
  });
}

std::string show_checkable(Checker& checker, std::span<const Local> locals, const Value& value,
                           const Value& type, Unfolding unfolding, std::size_t most_nodes) {
  const auto show_it = [&](auto show_one, const auto&, ReadBack&) {
    return show_one(value, unfolding, most_nodes);
  };
  return with_display(checker, locals, Supplied::annotations, show_it, type);
}

Value stuck_part(Checker& checker, const Value& value) {
  constexpr std::size_t most_parts = 64;
  constexpr std::uint64_t most_steps = 20'000;
  const Budget::Ration bound(checker.budget, most_steps);
  Sequence<Value> parts{value};
  for (std::size_t next = 0; next < std::min(parts.size(), most_parts); ++next) {
    Value part = parts[next] ? checker.evaluator.try_force(parts[next]) : Value();
    Value subject;
    for (Value inner = part; inner && inner->kind == Kind::stuck && bare_meta(*inner) == nullptr;
         inner = Value(inner->as<Stuck>().subject)) {
      if (inner->as<Stuck>().term) subject = inner->as<Stuck>().subject;
    }
    if (subject) return subject;
    if (part && part->kind != Kind::pi && part->kind != Kind::function) add_parts(*part, parts);
  }
  return {};
}

std::string show_briefly(Checker& checker, std::span<const Local> locals, const Value& value,
                         Supplied supplied) {
  constexpr std::size_t brief_nodes = 20;
  std::string line;
  for (const char c : show_value(checker, locals, value, Unfolding::none, brief_nodes, supplied)) {
    const bool is_space = c == ' ' || c == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : c;
  }
  return line;
}

Goal show_goal(Checker& checker, std::span<const Local> locals, const Value& type) {
  constexpr std::size_t goal_nodes = 400;
  constexpr std::size_t most_variables = 200;
  constexpr std::uint64_t steps_for_reduced_form = 1'000'000;
  return with_display(
      checker, locals, Supplied::hidden,
      [&](auto show_one, const std::vector<Symbol>& names, ReadBack& state) {
        const auto as_written = [&](const Value& value) {
          return show_one(value, Unfolding::none, goal_nodes);
        };
        Goal goal{.type = as_written(type)};
        {
          const Budget::Ration bound(checker.budget, steps_for_reduced_form);
          goal.reduced = show_one(type, Unfolding::calls, goal_nodes);
          if (goal.reduced == goal.type) goal.reduced.clear();
        }
        if (const Value subject = stuck_part(checker, type)) goal.stuck_on = as_written(subject);
        std::vector<std::string> on_stuck_terms;
        if (checker.evaluator.has_kept_equations()) {
          for (const auto& [entry, from, to] : std::vector(checker.evaluator.kept().all()))
            on_stuck_terms.push_back(fmt::format("{} = {}", as_written(from), as_written(to)));
        }
        // What has been learned comes first, because it can mention a later variable that has no name.
        for (const Local& local : locals.last(std::min(locals.size(), most_variables))) {
          const Value* solution = checker.evaluator.solution_of(*local.value);
          if (solution != nullptr && !local.binder.name.is_wildcard()) as_written(*solution);
        }
        // From the inside out, so that a variable without a name is shown only if something shown mentions
        // it.
        for (std::size_t i = locals.size(); i-- > 0;) {
          const Local& local = locals[i];
          const bool is_wanted = !local.binder.name.is_wildcard() && goal.variables.size() < most_variables;
          if (!is_wanted && !state.mentioned.contains(local.value.get())) continue;
          Goal::Variable variable{
              std::string(names[i].text()), as_written(local.type), {}, local.is_irrelevant};
          const bool is_let =
              local.value->kind != Kind::variable || local.value->as<Variable>().level != local.level;
          if (is_let) {
            state.spelt_out = local.value->kind == Kind::variable ? nullptr : local.value.get();
            variable.value = as_written(local.value);
            state.spelt_out = nullptr;
          } else if (const Value* solution = checker.evaluator.solution_of(*local.value)) {
            goal.learned.push_back(fmt::format("{} = {}", variable.name, as_written(*solution)));
          }
          goal.variables.push_back(std::move(variable));
        }
        std::ranges::reverse(goal.variables);
        std::ranges::reverse(goal.learned);
        goal.learned.insert(goal.learned.end(), on_stuck_terms.begin(), on_stuck_terms.end());
        return goal;
      });
}

std::string show_source(const Source& source, Span span) {
  constexpr std::size_t most_lines = 30;
  const std::string_view text = source.text(span);
  std::size_t end = 0;
  for (std::size_t line = 0; line < most_lines && end != std::string_view::npos; ++line)
    end = text.find('\n', end + 1);
  return end == std::string_view::npos ? std::string(text) : fmt::format("{}\n  ...", text.substr(0, end));
}

}  // namespace pi
