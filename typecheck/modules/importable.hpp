// The modules that a file could import: for hints and completion.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "typecheck/options.hpp"

namespace pi {

/// Judges by what is saved.
class Importable {
 public:
  struct File {
    std::string name;
    std::filesystem::path path;
  };

  /// `folder` is where the imports of `importer` are first looked for.
  Importable(const Options& options, const std::filesystem::path& importer, std::filesystem::path folder);

  /// For each name that an `import` can spell, but for the importer's own, the file that it would find.
  std::vector<File> files() const;

  /// Whether the file can be read, and does not itself lead to the importer.
  bool is_usable(const File& file);

 private:
  const std::vector<std::filesystem::path>& imports_of(const std::filesystem::path& file);

  const Options& options_;
  std::string own_name_;
  std::string own_identity_;
  std::filesystem::path folder_;
  std::map<std::filesystem::path, std::vector<std::filesystem::path>> imports_;
};

/// Whether `text` is one name and nothing else.
bool is_name(std::string_view text);

/// Whether the name may occur in `text`, by a test that is far cheaper than lexing it.
bool may_mention(std::string_view text, std::string_view name);

}  // namespace pi
