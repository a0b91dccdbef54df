#include "app/cli/program.hpp"

#include <cerrno>
#include <cstring>
#include <new>
#include <rebound/stack.hpp>

#include "app/cli/commands.hpp"
#include "app/lsp/server.hpp"
#include "app/platform/platform.hpp"
#include "app/system/process.hpp"

namespace pi::app {
namespace {

ExitStatus dispatch(const Invocation& invocation, Console& console) {
  switch (invocation.command) {
    case Command::check: return run_check(invocation, console);
    case Command::eval: return run_eval(invocation, console);
    case Command::repl: return run_repl(invocation, console);
    case Command::lsp: return static_cast<ExitStatus>(lsp::Server(invocation.options).run());
    case Command::classic: break;
  }
  return run_classic(invocation, console);
}

/// Says so without allocating.
ExitStatus give_up(const Invocation& invocation, Console& console, std::string_view message) {
  console.err.write(message);
  return invocation.command == Command::classic ? ExitStatus::rejected : ExitStatus::limit_reached;
}

ExitStatus run_fitted(Invocation& invocation, const char* started_as, Console& console) {
  try {
    fit_to_machine(invocation.options, started_as);
    ExitStatus status{};
    run_within(invocation.options.limits, [&] { status = dispatch(invocation, console); });
    return status;
  } catch (const rebound::StackExhausted&) {
    return give_up(invocation, console,
                   "pi-forall: error: a term is too deep for the stack; --max-memory raises the limit\n");
  } catch (const std::bad_alloc&) {
    return give_up(invocation, console, "pi-forall: error: out of memory; --max-memory raises the limit\n");
  }
}

/// A reader that has gone away wanted no more. Any other failure has lost output.
ExitStatus after_output(ExitStatus status, Console& console) {
  const int failure = console.out.failure();
  if (failure == 0 || failure == EPIPE) return status;
  console.complain(std::string("cannot write the output: ") + std::strerror(failure));
  return std::max(status, ExitStatus::bad_usage);
}

}  // namespace

int run_program(std::span<const char* const> words) {
  platform::survive_failed_writes();
  Console console;
  try {
    auto request = parse_command_line(words.subspan(words.empty() ? 0 : 1), console);
    auto* invocation = std::get_if<Invocation>(&request);
    const ExitStatus status = invocation != nullptr ? run_fitted(*invocation, words.front(), console)
                                                    : std::get<ExitStatus>(request);
    return static_cast<int>(after_output(status, console));
  } catch (const std::exception& error) {
    console.err.write("pi-forall: error: ");
    console.err.write(error.what());
    console.err.write("\n");
    return static_cast<int>(ExitStatus::bad_usage);
  }
}

}  // namespace pi::app
