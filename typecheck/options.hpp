// How to check.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "typecheck/limits.hpp"
#include "typecheck/observer.hpp"

namespace pi {

struct Options {
  /// An import is looked for in the importing file's folder, in these, in the working directory, and then
  /// in the standard library.
  std::vector<std::filesystem::path> include_folders;
  std::filesystem::path standard_library;
  /// If the standard library was not found, where it was looked for.
  std::vector<std::filesystem::path> missing_library;
  /// If set, the order is that of the Haskell checkers: the working directory and then this folder come
  /// first.
  std::optional<std::filesystem::path> main_folder;

  /// Overrides the root file's pragma. With neither, the dialect is `default_dialect`. An import is in the
  /// `implicit` dialect only by its own pragma.
  std::optional<Dialect> dialect;
  Dialect default_dialect = Dialect::rebound;
  bool flat_patterns = false;
  /// Whether to check that what is accepted is a proof. `by_pragma` asks the root file.
  enum class Safe : std::uint8_t { by_pragma, always, never } safe = Safe::by_pragma;
  /// Whether the kernel is to confirm the typing of what is accepted, without the machine's help.
  bool recheck = false;
  Limits limits;

  /// An editor's unsaved text of the file at an absolute path, or null to read the file.
  std::function<std::shared_ptr<const Source>(const std::filesystem::path&)> unsaved;
  Observer* observer = nullptr;
};

}  // namespace pi
