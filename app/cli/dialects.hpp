// Files whose verdict depends on the dialect.
#pragma once

#include "app/cli/root_file.hpp"

namespace pi::app {

/// If the file's only mistakes are due to its dialect, adds the flag that would help to the first.
void suggest_dialect(CheckedRoot& root, const Options& options);

/// If the file is rejected only because its dialect takes holes for errors, says so at the first.
void suggest_dialect_for_holes(CheckedRoot& root, Options options);

/// For a user who has not said which Haskell checker is meant: accepts what either would, with a warning
/// where that of the lecture notes would not. Of two rejections it gives the one with fewer mistakes.
CheckedRoot check_in_either_dialect(const std::shared_ptr<const Source>& source, Options options);

}  // namespace pi::app
