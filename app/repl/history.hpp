// The lines entered so far, in a file that several REPLs can share.
#pragma once

#include <histedit.h>

#include <filesystem>
#include <memory>
#include <string>

namespace pi::app {

/// A file that cannot be read or written is done without.
class SavedHistory {
 public:
  SavedHistory();

  History* lines() const { return lines_.get(); }

  /// Saves at once, so that closing the terminal loses nothing.
  void add(const std::string& line);

 private:
  std::filesystem::path file_;
  std::unique_ptr<History, void (*)(History*)> lines_;
};

}  // namespace pi::app
