#include "app/repl/external_editor.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "app/system/console.hpp"

#ifndef __linux__
extern "C" char** environ;  // which POSIX leaves to the program to declare
#endif

namespace pi::app {
namespace {

std::string_view chosen_editor() {
  for (const char* variable : {"VISUAL", "EDITOR"}) {
    if (!environment(variable).empty()) return environment(variable);
  }
  return "vi";
}

bool takes_line(std::string_view command) {
  constexpr auto known = std::to_array<std::string_view>(
      {"vi", "vim", "nvim", "nano", "emacs", "emacsclient", "micro", "kak", "joe", "gedit"});
  const std::string_view program = command.substr(0, command.find(' '));
  return std::ranges::find(known, program.substr(program.rfind('/') + 1)) != known.end();
}

class IgnoredSignal {
 public:
  explicit IgnoredSignal(int signal) : signal_(signal) {
    struct sigaction ignore{};
    ignore.sa_handler = SIG_IGN;
    sigaction(signal, &ignore, &outer_);
  }
  IgnoredSignal(const IgnoredSignal&) = delete;
  IgnoredSignal& operator=(const IgnoredSignal&) = delete;
  ~IgnoredSignal() { sigaction(signal_, &outer_, nullptr); }

 private:
  int signal_;
  struct sigaction outer_{};
};

bool ended_by_interrupt(int status) {
  constexpr int shell_offset = 128;
  return WIFSIGNALED(status) ? WTERMSIG(status) == SIGINT : WEXITSTATUS(status) == shell_offset + SIGINT;
}

}  // namespace

Edited run_editor(const std::string& file, std::uint32_t line) {
  const std::string_view editor = chosen_editor();
  // The variable is a shell command, such as `code --wait`. Our limit on memory is not meant for it.
  // Without the trap, Ctrl-C would end the shell and leave the editor running behind the prompt.
  std::string script = fmt::format(R"sh(trap : INT QUIT; ulimit -S -d "$(ulimit -H -d)"; {} {} "$1")sh",
                                   editor, line != 0 && takes_line(editor) ? fmt::format("+{}", line) : "");
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  std::string path = file.starts_with('-') || file.starts_with('+') ? "./" + file : file;
  const std::array<char*, 6> arguments{shell.data(), flag.data(), script.data(),
                                       shell.data(), path.data(), nullptr};

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t ignored_by_us;
  sigemptyset(&ignored_by_us);
  for (const int signal : {SIGPIPE, SIGXFSZ, SIGINT, SIGQUIT}) sigaddset(&ignored_by_us, signal);
  posix_spawnattr_setsigdefault(&attributes, &ignored_by_us);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  const IgnoredSignal interrupt(SIGINT);
  const IgnoredSignal quit(SIGQUIT);
  pid_t child = 0;
  const int refusal = posix_spawn(&child, shell.c_str(), nullptr, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  if (refusal != 0) return {fmt::format("cannot start `{}`: {}", editor, std::strerror(refusal))};

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status == 0) return {};
  if (ended_by_interrupt(status)) return {fmt::format("the editor `{}` was interrupted", editor), true};
  return {fmt::format("the editor `{}` failed; set VISUAL or EDITOR to choose another", editor)};
}

}  // namespace pi::app
