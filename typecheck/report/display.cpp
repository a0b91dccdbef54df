#include "typecheck/report/display.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "syntax/unscope.hpp"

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
template <class Use> auto with_display(Checker& checker, std::span<const Local> locals, Use use) {
  const std::vector<Symbol> names = distinct_names(checker.symbols, locals);
  const std::vector<const Cell*> values = named_values(locals);
  rebound::NameTable<Symbol> name_table;
  rebound::NameTable<const Cell*> value_table;
  ReadBack state{checker.evaluator};
  return rebound::with_size(locals.size(), [&](auto size) {
    return name_table.empty().with(
        size, [&](std::uint32_t i) { return names[i]; },
        [&](auto spelling) {
          return value_table.empty().with(
              size, [&](std::uint32_t i) { return values[i]; },
              [&](auto known) {
                const auto show_one = [&](const Value& value, Unfolding unfolding, std::size_t most_nodes) {
                  state.nodes_left = most_nodes;
                  const PrintOptions options{checker.module->globals, checker.symbols, most_nodes};
                  return show(options, spelling, read_back(state, known, value, unfolding));
                };
                return use(show_one, names, state);
              });
        });
  });
}

}  // namespace

std::string show_value(Checker& checker, std::span<const Local> locals, const Value& value,
                       Unfolding unfolding, std::size_t most_nodes) {
  return with_display(checker, locals, [&](auto show_one, const auto&, ReadBack&) {
    return show_one(value, unfolding, most_nodes);
  });
}

std::string show_briefly(Checker& checker, std::span<const Local> locals, const Value& value) {
  constexpr std::size_t brief_nodes = 20;
  std::string line;
  for (const char c : show_value(checker, locals, value, Unfolding::none, brief_nodes)) {
    const bool is_space = c == ' ' || c == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : c;
  }
  return line;
}

std::string show_reduced(Checker& checker, std::span<const Local> locals, const Value& value) {
  constexpr std::uint64_t most_steps = 100'000;
  const Budget::Ration bound(checker.budget, most_steps);
  return show_value(checker, locals, value, Unfolding::calls);
}

Goal show_goal(Checker& checker, std::span<const Local> locals, const Value& type) {
  constexpr std::size_t goal_nodes = 400;
  constexpr std::size_t most_variables = 200;
  constexpr std::uint64_t steps_for_reduced_form = 1'000'000;
  return with_display(checker, locals, [&](auto show_one, const std::vector<Symbol>& names, ReadBack& state) {
    const auto as_written = [&](const Value& value) { return show_one(value, Unfolding::none, goal_nodes); };
    Goal goal{.type = as_written(type)};
    {
      const Budget::Ration bound(checker.budget, steps_for_reduced_form);
      goal.reduced = show_one(type, Unfolding::calls, goal_nodes);
      if (goal.reduced == goal.type) goal.reduced.clear();
    }
    // What has been learned comes first, because it can mention a later variable that has no name.
    for (const Local& local : locals.last(std::min(locals.size(), most_variables))) {
      const Value* solution = checker.evaluator.solution_of(*local.value);
      if (solution != nullptr && !local.binder.name.is_wildcard()) as_written(*solution);
    }
    // From the inside out, so that a variable without a name is shown only if something shown mentions it.
    for (std::size_t i = locals.size(); i-- > 0;) {
      const Local& local = locals[i];
      const bool is_wanted = !local.binder.name.is_wildcard() && goal.variables.size() < most_variables;
      if (!is_wanted && !state.mentioned.contains(local.value.get())) continue;
      Goal::Variable variable{std::string(names[i].text()), as_written(local.type), {}, local.is_irrelevant};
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
