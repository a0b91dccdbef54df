// The REPL's commands, for running, completing and listing them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace pi::app {

struct ReplCommand {
  enum class Action : std::uint8_t {
    type,
    normalize,
    whnf,
    info,
    browse,
    search,
    load,
    reload,
    edit,
    clear,
    help,
    holes,
    goal,
    quit
  };
  enum class Operand : std::uint8_t { none, expression, name, names, module, file, number };
  enum class Need : std::uint8_t { optional, required };

  Action action;
  std::string_view name;  ///< with its colon
  Operand operand;
  Need need;
  std::string_view summary;

  /// Such as `:goal [N]`.
  std::string usage() const;
};

std::span<const ReplCommand> repl_commands();

/// A line that starts with a colon, taken apart.
struct CommandLine {
  std::string_view word;
  std::string_view operand;  ///< without comments, unless it is a path
  /// The first command that starts with `word`; null if there is none.
  const ReplCommand* command;
};
CommandLine split_command(std::string_view line);

std::string repl_help();

}  // namespace pi::app
