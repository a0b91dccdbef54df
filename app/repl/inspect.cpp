#include "app/repl/inspect.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/render/excerpt.hpp"
#include "app/repl/layout.hpp"
#include "app/repl/signatures.hpp"
#include "syntax/parse.hpp"

namespace pi::app {
namespace {

std::string documented(std::string_view description, const Location& location, Span comment) {
  const Source& source = *location.source;
  std::string text(trimmed(source.text(comment)));
  if (!text.empty()) text += '\n';
  const std::string origin = source.name() == "<built-in>" ? "built in"
                             : source.name() == "<repl>"   ? "entered here"
                                                           : "at " + render::place(location);
  return fmt::format("{}{}\n  -- {}\n", text, description, origin);
}

std::string about_variable(const Hole& hole, std::string_view name) {
  const auto variable = std::ranges::find(hole.goal.variables, name, &Goal::Variable::name);
  if (variable == hole.goal.variables.end()) return {};
  const std::string value = variable->value.empty() ? "" : fmt::format("{} = {}\n", name, variable->value);
  return fmt::format("{}\n{}  -- a variable of this hole\n", typing(name, variable->type), value);
}

}  // namespace

std::string information(ReplState& state, std::string_view name) {
  if (const Hole* hole = state.hole()) {
    if (std::string text = about_variable(*hole, name); !text.empty()) return text;
  }
  std::string text;
  for (const auto& [symbol, meaning] : state.names().all()) {
    if (symbol.text() != name) continue;
    if (const Global* global = meaning.global)
      text += documented(state.session().describe(*global), global->location, global->comment);
    for (const Global* owner : meaning.datatypes) {
      const Datatype& datatype = as_datatype(*owner);
      const Constructor& constructor = *datatype.find(symbol);
      text += documented(Session::describe(datatype, constructor),
                         {datatype.location.source, constructor.name_span}, constructor.comment);
    }
  }
  return text;
}

std::string type_of_bare_name(ReplState& state, std::string_view expression) {
  Symbols symbols;
  Arena arena;
  std::vector<Diagnostic> ignored;
  const named::Expr* term = parse_expression({std::make_shared<const Source>("", std::string(expression)),
                                              symbols, arena, ignored, state.options().limits.nesting});
  const auto* bare = term == nullptr ? nullptr : std::get_if<named::Name>(&term->form);
  if (bare == nullptr) return {};
  const std::string_view name = bare->name.text();
  if (state.hole() != nullptr && !about_variable(*state.hole(), name).empty()) return {};
  std::string text;
  const auto add = [&](const std::string& type) { text += type.empty() ? "" : typing(name, type) + '\n'; };
  for (const auto& [symbol, meaning] : state.names().all()) {
    if (symbol.text() != name) continue;
    if (meaning.is_constructor()) {
      for (const Global* owner : meaning.datatypes)
        add(type_of(state.session(), as_datatype(*owner), *as_datatype(*owner).find(symbol)));
    } else if (meaning.global->kind == Global::Kind::datatype) {
      add(type_of(state.session(), as_datatype(*meaning.global)));
    }
  }
  return text;
}

std::string browse_own(ReplState& state) {
  const Module& entered = state.session().module();
  std::string text;
  for (const Module* module : {state.file(), &entered}) {
    if (module == nullptr) continue;
    for (const Entity* entity : module->exports) {
      const bool is_hidden = entered.globals.find(entity->name)->global != entity;
      if (!is_hidden) text += state.session().describe(*entity) + '\n';
    }
  }
  return text;
}

std::string browse(ReplState& state, const Module& module) {
  std::string text;
  for (const Entity* entity : module.exports) text += state.session().describe(*entity) + '\n';
  return text;
}

std::string list_holes(const ReplState& state) {
  constexpr std::uint32_t longest_goal = 80;
  std::string text;
  std::size_t number = 0;
  for (const Hole* hole : state.holes()) {
    std::string goal = hole->goal.type;
    std::ranges::replace(goal, '\n', ' ');
    goal.erase(std::ranges::unique(goal, [](char a, char b) { return a == ' ' && b == ' '; }).begin(),
               goal.end());
    text += fmt::format("{}. {} in `{}`: {}\n", ++number, render::place(hole->location),
                        hole->declaration.text(), render::one_line(goal, longest_goal));
  }
  return text;
}

std::vector<std::string> names_in_scope(const ReplState& state) {
  std::vector<std::string> names;
  for (const auto& [symbol, meaning] : state.names().all()) names.emplace_back(symbol.text());
  if (const Hole* hole = state.hole()) {
    for (const Local& local : hole->locals) {
      if (!local.binder.name.is_wildcard()) names.emplace_back(local.binder.name.text());
    }
  }
  return names;
}

}  // namespace pi::app
