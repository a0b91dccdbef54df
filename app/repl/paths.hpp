// Paths as people write them after a command.
#pragma once

#include <string>
#include <string_view>

namespace pi::app {

/// The path that `written` names. If no file has just that name, it is read as in a shell, with quotes or
/// with backslashes, though spaces need neither, and up to a comment. A leading `~/` is the home folder.
std::string path_in(std::string_view written);

/// A part of a path, without the backslashes that escape its spaces and marks.
std::string unescaped(std::string_view written);

}  // namespace pi::app
