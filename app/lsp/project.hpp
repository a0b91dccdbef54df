// The editor's open documents, and how to check them.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "app/lsp/positions.hpp"
#include "typecheck/options.hpp"

namespace pi::lsp {

/// The same for all paths to one file, whether or not that exists yet.
using FileId = std::string;
FileId file_id(const std::filesystem::path& path);

/// A range in some file.
struct Place {
  std::string uri;
  Range range;
};

/// Without a range, it replaces the whole text.
struct Change {
  std::optional<Range> range;
  std::string text;
};

struct Document {
  /// The check that is due. A quick one gives each declaration only a few milliseconds.
  enum class Due : std::uint8_t { nothing, full_check, quick_check };

  std::string uri;
  FileId id;
  std::int64_t version = 0;
  std::string text;  ///< exactly as the editor has it
  std::shared_ptr<const Source> source;

  Due due = Due::quick_check;
  std::set<FileId> consulted;  ///< every file that its last check looked for, found or not

  std::string_view line_end() const;
};

class Project {
 public:
  Project(Options options, Encoding encoding, std::vector<std::filesystem::path> roots);

  void open(const std::string& uri, std::int64_t version, std::string text);
  void change(Document& document, std::int64_t version, const std::vector<Change>& changes);
  void close(const Document& document);
  /// Makes a check of every document due.
  void note_change_on_disk();

  /// Null if it is not open.
  Document* find(const std::string& uri);
  const Document* find_file(const FileId& id) const;
  /// The document to check next: quick checks come first, and among them the one edited last.
  Document* most_due();

  const Options& options() const { return options_; }
  /// Options under which imports are read from the open documents.
  Options full_options() const;
  /// The same, with so few steps that a looping declaration delays nobody.
  Options quick_options() const;

  /// The files that could import `file`: those open, beside it, on the search path or under a root.
  std::vector<std::filesystem::path> files_around(const std::filesystem::path& file) const;

  Positions positions(const Source& source) const;
  std::string uri(const Source& source) const;
  /// Nothing for what is built in.
  std::optional<Place> place(const Location& location) const;

 private:
  void note_change(const FileId& id);
  const Document* owner(const Source& source) const;

  Options options_;
  Encoding encoding_;
  std::vector<std::filesystem::path> roots_;
  std::map<std::string, Document> documents_;
  std::string last_edited_;
};

}  // namespace pi::lsp
