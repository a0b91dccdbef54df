#include "typecheck/modules/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "syntax/text.hpp"
#include "typecheck/modules/paths.hpp"

namespace pi {
namespace {

ReadError error_from(int number) {
  // Most folders lack the module that is looked for, and the system is slow to word that.
  if (number == ENOENT) return {ReadError::Kind::missing, "no such file or directory"};
  std::string reason = std::generic_category().message(number);
  if (!reason.empty()) reason.front() = static_cast<char>(std::tolower(reason.front()));
  const bool is_missing = number == ENOENT || number == ENOTDIR || number == ENAMETOOLONG;
  return {is_missing ? ReadError::Kind::missing : ReadError::Kind::unreadable, std::move(reason)};
}

ReadResult read_all(int descriptor, std::string name, const Limits& limits) {
  // Spans are 32 bits wide, and decoding can make a text half as long again.
  const std::size_t most = std::min<std::size_t>(limits.file_size, 2048 * mebibyte);
  const auto too_large = [&] {
    return ReadError{
        ReadError::Kind::too_large,
        fmt::format("it is larger than {} MiB; --max-file-size raises the limit", most / mebibyte)};
  };
  struct stat status{};
  if (fstat(descriptor, &status) != 0) return error_from(errno);
  const auto expected = static_cast<std::size_t>(status.st_size);
  if (S_ISREG(status.st_mode) && expected > most) return too_large();
  std::string bytes(S_ISREG(status.st_mode) ? expected + 1 : 4096, '\0');
  std::size_t size = 0;
  for (;;) {
    if (size == bytes.size()) bytes.resize(std::min(2 * size, most + 1));
    const ssize_t count = read(descriptor, bytes.data() + size, bytes.size() - size);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return error_from(errno);
    size += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    if (size > most) return too_large();
  }
  bytes.resize(size);
  return std::make_shared<const Source>(std::move(name), std::move(bytes));
}

}  // namespace

ReadResult read_source(const std::string& path, const Limits& limits) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return error_from(errno);
  ReadResult result = read_all(descriptor, path, limits);
  close(descriptor);
  return result;
}

ReadResult read_standard_input(const Limits& limits) { return read_all(STDIN_FILENO, "<stdin>", limits); }

std::vector<std::filesystem::path> search_folders(const Options& options,
                                                  const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> folders;
  const auto add = [&](const std::filesystem::path& next) {
    if (std::ranges::find(folders, next.native(), &std::filesystem::path::native) == folders.end())
      folders.push_back(next);
  };
  // The Haskell checkers have no library and no -I, so modules from there keep their own folder first.
  if (folder != options.main_folder) add(folder);
  if (options.main_folder) {
    add({});
    add(*options.main_folder);
  }
  for (const std::filesystem::path& included : options.include_folders) add(included);
  add({});
  if (!options.standard_library.empty()) add(options.standard_library);
  return folders;
}

std::string identity_of(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return {};
  return std::to_string(status.st_dev).append(":").append(std::to_string(status.st_ino));
}

std::string module_name_of(const std::filesystem::path& file) { return composed(file.stem().native()); }

std::string module_file(const std::filesystem::path& folder, std::string_view name) {
  std::string file = folder.native();  // as text: to split a path costs as much as to check a line
  if (!file.empty() && !file.ends_with('/')) file += '/';
  file.append(name).append(".pi");
  const bool is_ascii = std::ranges::all_of(name, [](unsigned char byte) { return byte < 0x80; });
  if (is_ascii || !identity_of(file).empty()) return file;
  // A name is composed, but macOS and its archives keep an accent apart from its letter.
  const std::vector<std::filesystem::path> files = modules_in(folder);
  const auto found = std::ranges::find(files, name, module_name_of);
  return found == files.end() ? file : found->native();
}

std::vector<std::filesystem::path> modules_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files = entries_of(folder);
  std::erase_if(files, [](const std::filesystem::path& file) {
    return file.extension() != ".pi" || kind_of_file(file) != FileKind::regular;
  });
  return files;
}

}  // namespace pi
