// What the REPL knows: a loaded file, the declarations entered on top of it, and the hole that it stands in.
#pragma once

#include <optional>

#include "app/cli/root_file.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::app {

inline bool is_interruption(const Diagnostic& diagnostic) { return diagnostic.code == Code::interrupted; }

class ReplState {
 public:
  explicit ReplState(Options options);

  struct Loaded {
    Findings diagnostics;
    std::vector<std::string> remarks;  ///< on entered declarations that did not carry over
    bool was_interrupted = false;      ///< and so nothing has changed
  };

  /// Starts over with `source`, which may be null, and enters again what has been entered.
  Loaded load(std::shared_ptr<const Source> source);

  /// Forgets what has been entered, as of the next `load`.
  void forget_entries() { entries_.clear(); }

  Findings declare(const std::shared_ptr<const Source>& entry);

  struct Evaluated {
    std::optional<Session::Answer> answer;
    Findings diagnostics;
  };
  Evaluated evaluate(const std::shared_ptr<const Source>& expression, Unfolding unfolding,
                     std::size_t most_nodes);

  /// Those of the file, and then those that have been entered.
  std::vector<const Hole*> holes() const;
  /// Holes count from 1. Zero stands for the top level.
  void stand_in(std::size_t hole) { hole_number_ = hole; }
  std::size_t hole_number() const { return hole_number_; }
  /// Null at the top level.
  const Hole* hole() const { return hole_number_ == 0 ? nullptr : holes()[hole_number_ - 1]; }

  /// Null if no file is loaded.
  const Module* file() const { return root_.module; }
  /// The top-level names that an expression can use.
  const Namespace& names() const;
  const Options& options() const { return options_; }
  Workspace& workspace() const { return *root_.workspace; }
  Session& session() { return *session_; }

 private:
  struct Entry {
    std::shared_ptr<const Source> source;
    std::vector<std::string> names;
    bool had_mistake;
  };

  Options options_;
  CheckedRoot root_;
  std::unique_ptr<Session> session_;
  std::vector<Entry> entries_;
  std::size_t hole_number_ = 0;
};

}  // namespace pi::app
