#include "app/repl/command_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "app/repl/layout.hpp"

namespace pi::app {
namespace {

using Action = ReplCommand::Action;
using Operand = ReplCommand::Operand;
using Need = ReplCommand::Need;

constexpr auto command_table = std::to_array<ReplCommand>({
    {Action::type, ":type", Operand::expression, Need::required, "show the type, and run nothing"},
    {Action::normalize, ":normalize", Operand::expression, Need::required, "show the whole normal form"},
    {Action::whnf, ":whnf", Operand::expression, Need::required, "evaluate only as far as the head"},
    {Action::info, ":info", Operand::name, Need::required, "show a name's comment, type and place"},
    {Action::browse, ":browse", Operand::module, Need::optional, "list your names, or an imported module's"},
    {Action::search, ":search", Operand::names, Need::required, "list the names whose types mention these"},
    {Action::load, ":load", Operand::file, Need::required, "check a file and work inside it"},
    {Action::reload, ":reload", Operand::none, Need::optional, "read the file and the imports again"},
    {Action::edit, ":edit", Operand::file, Need::optional, "open $VISUAL or $EDITOR, and then load"},
    {Action::clear, ":clear", Operand::none, Need::optional, "forget the declarations entered here"},
    {Action::help, ":help", Operand::none, Need::optional, "show this"},
    {Action::holes, ":holes", Operand::none, Need::optional, "list the PRINTMEs"},
    {Action::goal, ":goal", Operand::number, Need::optional, "stand inside hole N; without N, step out"},
    {Action::quit, ":quit", Operand::none, Need::optional, "leave, as Ctrl-D does"},
});

std::string_view placeholder_for(Operand operand) {
  switch (operand) {
    case Operand::expression: return "EXPR";
    case Operand::name: return "NAME";
    case Operand::names: return "NAME...";
    case Operand::module: return "MODULE";
    case Operand::file: return "FILE";
    case Operand::number: return "N";
    case Operand::none: break;
  }
  return "";
}

}  // namespace

std::string ReplCommand::usage() const {
  if (operand == Operand::none) return std::string(name);
  return need == Need::required ? fmt::format("{} {}", name, placeholder_for(operand))
                                : fmt::format("{} [{}]", name, placeholder_for(operand));
}

std::span<const ReplCommand> repl_commands() { return command_table; }

CommandLine split_command(std::string_view line) {
  line = trimmed(line);
  const std::string_view word =
      line.substr(0, std::min({line.find_first_of(" \t\n("), line.find("--"), line.find("{-", 2)}));
  const std::string_view start = word == ":?" || word == ":" ? ":help" : word;
  const auto found = std::ranges::find_if(
      command_table, [&](const ReplCommand& command) { return command.name.starts_with(start); });
  const ReplCommand* command = found == command_table.end() ? nullptr : &*found;
  const std::string_view operand = trimmed(line.substr(word.size()));
  return {word, command != nullptr && command->operand == Operand::file ? operand : without_comments(operand),
          command};
}

std::string repl_help() {
  std::string text = "Enter an expression, a declaration or an import. An empty line ends an open block.\n\n";
  for (const ReplCommand& command : command_table)
    text += fmt::format("  {:18}{}\n", command.usage(), command.summary);
  return text + fmt::format("  {:18}{}\n\n", ":{ ... :}", "take the lines between as one entry") +
         "A command may be cut short, as in :t. Tab completes, and Ctrl-C stops a computation.\n";
}

}  // namespace pi::app
