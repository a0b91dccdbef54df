// Giving a name another spelling, in every file that uses it.
#pragma once

#include <stdexcept>

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

/// Its message is for the user.
struct CannotRename : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Replacement {
  Place place;
  std::string text;
};

/// Throws `CannotRename` unless `mention` is a name that the user has declared.
void require_renamable(const Project& project, const Analysis& analysis, const Mention& mention);

/// Tries the change on private copies first, and throws `CannotRename` if any name would then mean something
/// else, or any file would have a new error.
std::vector<Replacement> rename(const Project& project, const Analysis& analysis, const Mention& wanted,
                                const std::string& new_name, const ShouldGoOn& should_go_on);

}  // namespace pi::lsp
