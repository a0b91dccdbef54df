// What the hosts in web/ call. The arguments and the environment come through WASI.
#include <unistd.h>
#include <wasi/api.h>

#include <cstdlib>
#include <vector>

#include "app/cli/commands.hpp"
#include "app/cli/program.hpp"
#include "app/lsp/server.hpp"
#include "app/system/process.hpp"

namespace pi::app {
namespace {

/// Also moves to the host's working directory, of which WASI knows nothing.
class HostArguments {
 public:
  HostArguments() {
    std::size_t count = 0;
    std::size_t bytes = 0;
    if (__wasi_args_sizes_get(&count, &bytes) != 0) std::abort();
    letters_.resize(bytes);
    words_.resize(count);
    if (__wasi_args_get(reinterpret_cast<std::uint8_t**>(words_.data()), letters_.data()) != 0) std::abort();
    if (const char* folder = std::getenv("PWD")) chdir(folder);
  }

  std::span<const char* const> words() const { return words_; }

 private:
  std::vector<std::uint8_t> letters_;
  std::vector<char*> words_;
};

struct HostedServer {
  Limits limits;
  lsp::Server server;
};

}  // namespace

ExitStatus run_repl(const Invocation& /*invocation*/, Console& console) {
  console.complain("the REPL needs the native pi-forall; this build has `check`, `eval` and `lsp`");
  return ExitStatus::bad_usage;
}

/// The whole command. Gives its exit status.
[[clang::export_name("run")]] int run_command() { return run_program(HostArguments().words()); }

/// For the arguments of `pi-forall lsp`. Null if they are wrong.
[[clang::export_name("open_server")]] void* open_server() {
  Console console;
  const HostArguments arguments;
  auto request = parse_command_line(arguments.words().subspan(1), console);
  auto* invocation = std::get_if<Invocation>(&request);
  if (invocation == nullptr) return nullptr;
  fit_to_machine(invocation->options, arguments.words().front());
  return new HostedServer{invocation->options.limits, lsp::Server(invocation->options)};
}

[[clang::export_name("catch_up")]] bool catch_up(void* opened) {
  auto& [limits, server] = *static_cast<HostedServer*>(opened);
  bool is_full_check_due = false;
  run_within(limits, [&] { is_full_check_due = server.catch_up(); });
  return is_full_check_due;
}

[[clang::export_name("make_full_check")]] void make_full_check(void* opened) {
  auto& [limits, server] = *static_cast<HostedServer*>(opened);
  run_within(limits, [&] { server.make_full_check(); });
}

}  // namespace pi::app
