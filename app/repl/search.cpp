#include "app/repl/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "app/repl/layout.hpp"
#include "app/repl/signatures.hpp"
#include "syntax/lexer.hpp"
#include "syntax/spelling.hpp"
#include "typecheck/modules/files.hpp"
#include "typecheck/modules/importable.hpp"

namespace pi::app {
namespace {

struct TypedName {
  std::string module;  ///< the one to import; empty for a name in scope
  std::string name;
  std::string type;
};

TypedName typed(Session& session, const Global& global, const std::string& module) {
  std::string name(global.name.text());
  std::string type = global.kind == Global::Kind::datatype
                         ? type_of(session, as_datatype(global))
                         : session.describe(global).substr(name.size() + std::string_view(" : ").size());
  return {module, std::move(name), std::move(type)};
}

TypedName typed(Session& session, const Datatype& datatype, const Constructor& constructor,
                const std::string& module) {
  return {module, std::string(constructor.shape.name.text()), type_of(session, datatype, constructor)};
}

void add_names_in_scope(ReplState& state, std::vector<TypedName>& all) {
  for (const auto& [symbol, meaning] : state.names().all()) {
    if (meaning.global != nullptr) all.push_back(typed(state.session(), *meaning.global, ""));
    for (const Global* owner : meaning.datatypes)
      all.push_back(typed(state.session(), as_datatype(*owner), *as_datatype(*owner).find(symbol), ""));
  }
}

/// The library is checked apart, so that the session stays as it is.
void add_rest_of_library(const ReplState& state, std::vector<TypedName>& all) {
  const std::filesystem::path& library = state.options().standard_library;
  if (library.empty()) return;
  std::set<std::pair<std::string, std::uint32_t>> in_scope;
  const auto place_of = [](const Global& it) {
    return std::pair(it.location.source->name(), it.location.span.begin);
  };
  for (const auto& [symbol, meaning] : state.names().all()) {
    if (meaning.global != nullptr) in_scope.insert(place_of(*meaning.global));
  }
  std::string imports = "module Library where\n";
  for (const std::filesystem::path& file : modules_in(library)) {
    if (const std::string name = module_name_of(file); is_name(name))
      imports += fmt::format("import {}\n", name);
  }
  const CheckedRoot root =
      check_root(std::make_shared<const Source>(library / "<search>", imports), state.options());
  for (const Module* imported : root.module->imports) {
    const std::string module = module_name_of(imported->source->name());
    Session session(*root.workspace, imported);
    for (const Entity* entity : imported->exports) {
      if (in_scope.contains(place_of(*entity))) continue;
      all.push_back(typed(session, *entity, module));
      if (entity->kind != Global::Kind::datatype) continue;
      for (const Constructor& constructor : as_datatype(*entity).constructors)
        all.push_back(typed(session, as_datatype(*entity), constructor, module));
    }
  }
}

/// The names, keywords and marks of a type, but for its brackets and the variables that it binds.
std::set<std::string> words_of(std::string_view type) {
  Symbols symbols;
  const Source source("", std::string(type));
  const std::vector<Token> lexed = lex(source, symbols).tokens;
  std::set<std::string> words;
  std::set<std::string> bound;
  for (std::size_t i = 0; i + 1 < lexed.size(); ++i) {
    const Token& token = lexed[i];
    if ((tokens::opening | tokens::closing | TokenKind::comma).contains(token.kind)) continue;
    std::string word(token.kind == TokenKind::name ? token.name.text() : source.text(token.span));
    if (i > 0 && tokens::opening.contains(lexed[i - 1].kind) && lexed[i + 1].kind == TokenKind::colon)
      bound.insert(word);
    if (!bound.contains(word)) words.insert(std::move(word));
  }
  return words;
}

}  // namespace

Found search(ReplState& state, std::string_view query) {
  std::vector<TypedName> all;
  add_names_in_scope(state, all);
  add_rest_of_library(state, all);
  const std::set<std::string> wanted = words_of(query);
  for (const std::string& word : wanted) {
    if (!is_name(word) || std::ranges::find(all, word, &TypedName::name) != all.end()) continue;
    NearestName nearest(word);
    for (const TypedName& known : all) nearest.consider(known.name);
    return {.unknown = word, .nearest = nearest.best()};
  }
  std::erase_if(all, [&](const TypedName& it) { return !std::ranges::includes(words_of(it.type), wanted); });
  std::ranges::sort(all, {}, [](const TypedName& it) { return std::tie(it.module, it.name, it.type); });
  Found found;
  for (const auto& [module, name, type] : all)
    found.listing += typing(name, type) + (module.empty() ? "" : "  -- import " + module) + '\n';
  return found;
}

}  // namespace pi::app
