#include "app/repl/history.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <new>

#include "app/system/console.hpp"

namespace pi::app {
namespace {

constexpr int remembered_lines = 1000;

/// Empty if the user has no home. By the XDG rules, a relative path counts as none.
std::filesystem::path history_file() {
  std::filesystem::path state = environment("XDG_STATE_HOME");
  if (!state.is_absolute()) state = std::filesystem::path(environment("HOME")) / ".local/state";
  return state.is_absolute() ? state / "pi-forall/history" : "";
}

void make_private_folders(const std::filesystem::path& folder) {
  std::filesystem::path so_far;
  for (const std::filesystem::path& part : folder) mkdir((so_far /= part).c_str(), S_IRWXU);
}

template <class Argument> int tell(History* lines, int operation, Argument argument) {
  HistEvent event{};
  return history(lines, &event, operation, argument);
}

std::unique_ptr<History, void (*)(History*)> empty_history() {
  std::unique_ptr<History, void (*)(History*)> lines(history_init(), history_end);
  if (!lines) throw std::bad_alloc();
  tell(lines.get(), H_SETSIZE, remembered_lines);
  return lines;
}

/// The file, to append to, with other REPLs kept waiting until it is closed. Null if it cannot be had.
std::unique_ptr<std::FILE, int (*)(std::FILE*)> locked(const std::filesystem::path& file, int flags) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | flags, S_IRUSR | S_IWUSR);
  struct stat status{};
  const bool is_file = descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  std::FILE* stream = is_file ? fdopen(descriptor, "a") : nullptr;
  if (stream != nullptr) {
    flock(descriptor, LOCK_EX);
    std::fseek(stream, 0, SEEK_END);  // libedit writes a header if this is the start
  } else if (descriptor >= 0) {
    close(descriptor);
  }
  return {stream, std::fclose};
}

}  // namespace

SavedHistory::SavedHistory() : file_(history_file()), lines_(empty_history()) {
  tell(lines(), H_SETUNIQUE, 1);
  const auto stream = locked(file_, 0);
  const int count = tell(lines(), H_LOAD, file_.c_str());
  if (!stream || std::ftell(stream.get()) == 0) return;
  if (count < 0) {
    // What is appended to a file that libedit cannot read could not be read either.
    std::rename(file_.c_str(), (file_.native() + ".unreadable").c_str());
  } else if (count > 2 * remembered_lines && ftruncate(fileno(stream.get()), 0) == 0) {
    std::fseek(stream.get(), 0, SEEK_SET);
    tell(lines(), H_SAVE_FP, stream.get());
  }
}

void SavedHistory::add(const std::string& line) {
  const bool is_repeated = tell(lines(), H_ENTER, line.c_str()) == 0;
  if (is_repeated) return;
  make_private_folders(file_.parent_path());
  const auto stream = locked(file_, O_CREAT);
  if (!stream) return;
  const auto alone = empty_history();
  tell(alone.get(), H_ENTER, line.c_str());
  tell(alone.get(), H_SAVE_FP, stream.get());
}

}  // namespace pi::app
