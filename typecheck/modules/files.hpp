// Reading source files, and finding the file of a module.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <variant>

#include "typecheck/options.hpp"

namespace pi {

struct ReadError {
  enum class Kind : std::uint8_t { missing, unreadable, too_large };

  Kind kind;
  std::string reason;  ///< such as "is a directory"
};

using ReadResult = std::variant<std::shared_ptr<const Source>, ReadError>;

/// The source is named by `path` as it is given.
ReadResult read_source(const std::string& path, const Limits& limits);

/// The source is named `<stdin>`.
ReadResult read_standard_input(const Limits& limits);

/// Where a module that `folder` imports is looked for, in order.
std::vector<std::filesystem::path> search_folders(const Options& options,
                                                  const std::filesystem::path& folder);

/// The same for all paths to one file; empty if there is none.
std::string identity_of(const std::string& path);

/// The name by which a file is imported, however the accents in its own name are encoded.
std::string module_name_of(const std::filesystem::path& file);

/// The file in `folder` that has the module `name`, or would have it.
std::string module_file(const std::filesystem::path& folder, std::string_view name);

/// The .pi files of a folder, sorted.
std::vector<std::filesystem::path> modules_in(const std::filesystem::path& folder);

}  // namespace pi
