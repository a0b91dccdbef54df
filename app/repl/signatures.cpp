#include "app/repl/signatures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "syntax/lexer.hpp"
#include "syntax/print.hpp"

namespace pi::app {
namespace {

std::string function_type(Arena& arena, std::span<const named::TelescopeEntry> telescope,
                          const named::Expr* result) {
  for (const named::TelescopeEntry& entry : telescope | std::views::reverse) {
    if (!entry.is_equation) result = arena.make(named::Expr{{}, named::Pi{entry.binder, entry.expr, result}});
  }
  return print(*result);
}

bool occurs_once(Symbol name, std::string_view text) {
  Symbols symbols;
  const Symbol wanted = symbols.intern(name.text());
  return std::ranges::count(lex(Source("", std::string(text)), symbols).tokens, wanted, &Token::name) == 1;
}

}  // namespace

std::string type_of(const Session& session, const Datatype& datatype) {
  const named::Data* data = session.written(datatype);
  if (data == nullptr) return {};
  Arena arena;
  return function_type(arena, data->parameters, arena.make(named::Expr{{}, named::Constant{Keyword::type}}));
}

std::string type_of(const Session& session, const Datatype& datatype, const Constructor& constructor) {
  const named::Data* data = session.written(datatype);
  if (data == nullptr) return {};
  const std::span fields = data->constructors[&constructor - datatype.constructors.data()].fields;
  Arena arena;
  const auto mention = [&](Symbol name) { return arena.make(named::Expr{{}, named::Name{name}}); };
  std::vector<Symbol> parameters;
  std::vector<named::Argument> arguments;
  for (const named::TelescopeEntry& entry : data->parameters) {
    if (entry.is_equation) continue;
    parameters.push_back(entry.binder.name);
    arguments.push_back({mention(entry.binder.name), entry.binder.brackets});
  }
  std::string conditions;
  for (const named::TelescopeEntry& entry : fields) {
    if (!entry.is_equation) continue;
    const Symbol left = entry.binder.name;
    const auto parameter = std::ranges::find(parameters, left);
    if (parameter != parameters.end() &&
        occurs_once(left, datatype.location.source->text(constructor.span))) {
      arguments[parameter - parameters.begin()].value = entry.expr;
    } else {
      conditions += fmt::format("{} {} = {}", conditions.empty() ? "  -- where" : " and", left.text(),
                                print_on_one_line(*entry.expr));
    }
  }
  const named::Expr* result = mention(datatype.name);
  if (!arguments.empty()) result = arena.make(named::Expr{{}, named::Apply{result, arguments}});
  return function_type(arena, fields, result) + conditions;
}

}  // namespace pi::app
