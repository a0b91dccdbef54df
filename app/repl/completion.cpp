#include "app/repl/completion.hpp"

#include <algorithm>

#include "app/repl/command_table.hpp"
#include "app/repl/inspect.hpp"
#include "app/repl/layout.hpp"
#include "app/repl/paths.hpp"
#include "syntax/token.hpp"
#include "typecheck/modules/importable.hpp"

namespace pi::app {
namespace {

Completions starting_with(std::string_view word, std::vector<std::string> all) {
  std::erase_if(all, [&](const std::string& choice) { return !choice.starts_with(word); });
  std::ranges::sort(all);
  all.erase(std::ranges::unique(all).begin(), all.end());
  return {word.size(), std::move(all)};
}

Completions complete_path(std::string_view written) {
  const std::size_t cut = written.rfind('/') + 1;
  const std::string start = unescaped(written.substr(cut));
  const std::string folder = cut == 0 ? "." : path_in(written.substr(0, cut));
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error); !error && entry != end(entry);
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (name.starts_with('.') && !start.starts_with('.')) continue;
    if (std::error_code ignored; entry->is_directory(ignored)) {
      names.push_back(name + '/');
    } else if (name.ends_with(".pi")) {
      names.push_back(name);
    }
  }
  return starting_with(start, std::move(names));
}

std::vector<std::string> importable_modules(const ReplState& state) {
  std::vector<std::string> names;
  const Module* loaded = state.file();
  Importable importable(state.options(), {}, loaded != nullptr ? loaded->folder : "");
  for (const Importable::File& file : importable.files()) {
    if (importable.is_usable(file)) names.push_back(file.name);
  }
  return names;
}

std::vector<std::string> words_of_terms(const ReplState& state) {
  std::vector<std::string> words = names_in_scope(state);
  for (auto kind = TokenKind::type; is_keyword(kind); kind = TokenKind(static_cast<int>(kind) + 1))
    words.emplace_back(spelling(kind));
  words.emplace_back("import");
  return words;
}

}  // namespace

Completions complete(const ReplState& state, std::string_view before_cursor) {
  using Operand = ReplCommand::Operand;
  const std::string_view line =
      before_cursor.substr(std::min(before_cursor.find_first_not_of(' '), before_cursor.size()));
  Operand operand = line.starts_with("import ") ? Operand::module : Operand::expression;
  if (line.starts_with(':')) {
    const CommandLine typed = split_command(line);
    if (typed.word == line) {
      std::vector<std::string> names;
      for (const ReplCommand& command : repl_commands()) names.emplace_back(command.name);
      return starting_with(line, std::move(names));
    }
    operand = typed.command == nullptr ? Operand::none : typed.command->operand;
    if (operand == Operand::file)
      return complete_path(
          line.substr(std::min(line.find_first_not_of(' ', typed.word.size()), line.size())));
  }
  if (operand == Operand::none || operand == Operand::number) return {};
  return starting_with(last_name(line), operand == Operand::module ? importable_modules(state)
                                        : operand == Operand::name || operand == Operand::names
                                            ? names_in_scope(state)
                                            : words_of_terms(state));
}

}  // namespace pi::app
