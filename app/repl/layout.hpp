// Small shapes of text that the REPL reads and writes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pi::app {

/// Without the space at either end.
std::string_view trimmed(std::string_view text);

/// Without the comments at either end.
std::string_view without_comments(std::string_view text);

/// The name, or the start of one, with which `text` ends.
std::string_view last_name(std::string_view text);

/// `term : type`, on two lines if it is too long for one.
std::string typing(std::string_view term, std::string_view type);

/// A table of words, cut short if it would fill the screen.
std::string in_columns(const std::vector<std::string>& words, std::uint32_t width);

}  // namespace pi::app
