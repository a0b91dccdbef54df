#include "typecheck/modules/importable.hpp"

#include <unistd.h>

#include <algorithm>
#include <set>

#include "syntax/lexer.hpp"
#include "syntax/parse.hpp"
#include "syntax/text.hpp"
#include "typecheck/modules/files.hpp"

namespace pi {

Importable::Importable(const Options& options, const std::filesystem::path& importer,
                       std::filesystem::path folder)
    : options_(options),
      own_name_(module_name_of(importer)),
      own_identity_(identity_of(importer)),
      folder_(std::move(folder)) {}

std::vector<Importable::File> Importable::files() const {
  std::vector<File> found;
  std::set<std::string> seen{own_name_};
  for (const std::filesystem::path& folder : search_folders(options_, folder_)) {
    for (std::filesystem::path& path : modules_in(folder)) {
      std::string name = module_name_of(path);
      if (is_name(name) && seen.insert(name).second) found.push_back({std::move(name), std::move(path)});
    }
  }
  return found;
}

bool Importable::is_usable(const File& file) {
  if (access(file.path.c_str(), R_OK) != 0) return false;
  if (own_identity_.empty()) return true;
  std::set<std::string> seen;
  for (std::vector pending{file.path}; !pending.empty();) {
    const std::filesystem::path next = std::move(pending.back());
    pending.pop_back();
    std::string identity = identity_of(next);
    if (identity == own_identity_) return false;
    if (seen.insert(std::move(identity)).second)
      std::ranges::copy(imports_of(next), std::back_inserter(pending));
  }
  return true;
}

const std::vector<std::filesystem::path>& Importable::imports_of(const std::filesystem::path& file) {
  const auto [entry, is_new] = imports_.try_emplace(file);
  std::vector<std::filesystem::path>& imports = entry->second;
  if (!is_new) return imports;
  const ReadResult read = read_source(file, options_.limits);
  const auto* source = std::get_if<std::shared_ptr<const Source>>(&read);
  if (source == nullptr || !may_mention((*source)->text(), "import")) return imports;
  Symbols symbols;
  Arena arena;
  std::vector<Diagnostic> ignored;
  for (const Binder& name : parse_module({*source, symbols, arena, ignored}).imports) {
    for (const std::filesystem::path& folder : search_folders(options_, file.parent_path())) {
      std::filesystem::path path = module_file(folder, name.name.text());
      if (identity_of(path).empty()) continue;
      imports.push_back(std::move(path));
      break;
    }
  }
  return imports;
}

bool is_name(std::string_view text) {
  Symbols symbols;
  const Source source("", std::string(text));
  const Token first = lex(source, symbols).tokens.front();
  return first.kind == TokenKind::name && source.text(first.span) == text;
}

bool may_mention(std::string_view text, std::string_view name) {
  const auto is_ascii = [](unsigned char byte) { return byte < 0x80; };
  // An accented letter has several spellings.
  if (!std::ranges::all_of(name, is_ascii)) return !std::ranges::all_of(text, is_ascii);
  return text.find(name) != std::string_view::npos;
}

}  // namespace pi
