#include "app/lsp/project.hpp"

#include <algorithm>

#include "app/lsp/uri.hpp"
#include "typecheck/modules/files.hpp"
#include "typecheck/modules/paths.hpp"

namespace pi::lsp {
namespace {

namespace fs = std::filesystem;

/// Adds the .pi files under `root`, but for hidden folders. A very large tree is read only in part.
void add_modules_under(const fs::path& root, std::vector<fs::path>& files) {
  constexpr std::size_t most_entries = 50'000;
  std::size_t seen = 0;
  for (std::vector folders{root}; !folders.empty();) {
    const std::vector<fs::path> entries = entries_of(folders.back());
    folders.pop_back();
    for (const fs::path& entry : entries) {
      if (++seen > most_entries) return;
      if (entry.filename().native().starts_with('.')) continue;
      const FileKind kind = kind_of_file(entry);
      if (kind == FileKind::regular && entry.extension() == ".pi") files.push_back(entry);
      if (kind == FileKind::folder && !is_link(entry)) folders.push_back(entry);
    }
  }
}

}  // namespace

FileId file_id(const fs::path& path) { return real_path(path).string(); }

std::string_view Document::line_end() const {
  const std::size_t first = text.find_first_of("\r\n");
  if (first == std::string::npos || text[first] == '\n') return "\n";
  return text[first + 1] == '\n' ? "\r\n" : "\r";
}

Project::Project(Options options, Encoding encoding, std::vector<fs::path> roots)
    : options_(std::move(options)), encoding_(encoding), roots_(std::move(roots)) {
  // An editor waits for nothing, so one loop need not silence what follows it.
  constexpr std::size_t most_loops = 32;
  options_.limits.stopped_declarations = most_loops;
}

void Project::open(const std::string& uri, std::int64_t version, std::string text) {
  const std::string name = path_of(uri).value_or(uri).string();
  auto source = std::make_shared<const Source>(name, text);
  const Document& document =
      documents_[uri] = {uri, file_id(name), version, std::move(text), std::move(source)};
  last_edited_ = uri;
  note_change(document.id);
}

void Project::change(Document& document, std::int64_t version, const std::vector<Change>& changes) {
  std::string& text = document.text;
  for (const Change& change : changes) {
    const std::size_t start = change.range ? offset_in(text, change.range->start, encoding_) : 0;
    const std::size_t end = change.range ? offset_in(text, change.range->end, encoding_) : text.size();
    text.replace(std::min(start, end), std::max(start, end) - std::min(start, end), change.text);
  }
  document.version = version;
  document.source = std::make_shared<const Source>(document.source->name(), text);
  document.due = Document::Due::quick_check;
  last_edited_ = document.uri;
  note_change(document.id);
}

void Project::close(const Document& document) {
  note_change(document.id);
  documents_.erase(documents_.find(document.uri));
}

void Project::note_change(const FileId& id) {
  for (auto& [uri, document] : documents_) {
    if (document.consulted.contains(id)) document.due = Document::Due::quick_check;
  }
}

void Project::note_change_on_disk() {
  for (auto& [uri, document] : documents_) document.due = Document::Due::quick_check;
}

Document* Project::find(const std::string& uri) {
  const auto found = documents_.find(uri);
  return found == documents_.end() ? nullptr : &found->second;
}

const Document* Project::find_file(const FileId& id) const {
  const auto found = std::ranges::find(documents_, id, [](const auto& entry) { return entry.second.id; });
  return found == documents_.end() ? nullptr : &found->second;
}

Document* Project::most_due() {
  const auto urgency = [&](const auto& entry) {
    return std::pair(entry.second.due, entry.first == last_edited_);
  };
  const auto most = std::ranges::max_element(documents_, {}, urgency);
  return most == documents_.end() || most->second.due == Document::Due::nothing ? nullptr : &most->second;
}

Options Project::full_options() const {
  Options options = options_;
  options.unsaved = [this](const fs::path& path) {
    const Document* document = find_file(file_id(path));
    return document == nullptr ? nullptr : document->source;
  };
  return options;
}

Options Project::quick_options() const {
  constexpr std::uint64_t quick_steps = 2'000'000;
  Options options = full_options();
  options.limits.steps = std::min(options.limits.steps, quick_steps);
  return options;
}

std::vector<fs::path> Project::files_around(const fs::path& file) const {
  std::vector<fs::path> files;
  std::set<fs::path> folders{file.parent_path()};
  for (const auto& [uri, document] : documents_) {
    files.emplace_back(document.source->name());
    for (const fs::path& folder : search_folders(options_, files.back().parent_path()))
      folders.insert(folder);
  }
  for (const fs::path& folder : folders) std::ranges::move(modules_in(folder), std::back_inserter(files));
  for (const fs::path& root : roots_) add_modules_under(root, files);
  return files;
}

const Document* Project::owner(const Source& source) const {
  for (const auto& [uri, document] : documents_) {
    if (document.source->name() == source.name()) return &document;
  }
  return nullptr;
}

Positions Project::positions(const Source& source) const {
  const Document* document = owner(source);
  const bool has_mark = document != nullptr && document->text.starts_with(byte_order_mark);
  return {source, encoding_, has_mark ? byte_order_mark : ""};
}

std::string Project::uri(const Source& source) const {
  const Document* document = owner(source);
  return document == nullptr ? uri_of(source.name()) : document->uri;
}

std::optional<Place> Project::place(const Location& location) const {
  if (!location.source || location.source->name() == "<built-in>") return std::nullopt;
  return Place{uri(*location.source), positions(*location.source).range(location.span)};
}

}  // namespace pi::lsp
