// What the arguments ask for.
#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "app/cli/exit_status.hpp"
#include "app/system/console.hpp"
#include "typecheck/options.hpp"

namespace pi::app {

/// `classic` is `pi-forall FILE`, the command line of the Haskell checkers.
enum class Command : std::uint8_t { check, eval, repl, lsp, classic };

enum class Format : std::uint8_t { text, json, classic };

struct Invocation {
  Command command = Command::classic;
  Options options;
  std::vector<std::string> files;
  std::string expression;

  Format format = Format::text;
  bool wants_module = false;
  bool wants_explicit_form = false;
  bool wants_statistics = false;
  bool wants_assumptions = false;
  bool wants_verdict = false;
  /// Whether `options.default_dialect` is the user's choice.
  bool has_default_dialect = false;
};

/// After help, the version or a mistake, each of which it prints, there is only a status to exit with.
/// `arguments` are those after the program's name.
std::variant<Invocation, ExitStatus> parse_command_line(std::span<const char* const> arguments,
                                                        Console& console);

}  // namespace pi::app
