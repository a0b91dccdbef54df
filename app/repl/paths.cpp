#include "app/repl/paths.hpp"

#include <cctype>

#include "app/cli/root_file.hpp"
#include "app/repl/layout.hpp"

namespace pi::app {
namespace {

std::string from_home(std::string_view path) {
  return path.starts_with("~/") ? std::string(environment("HOME")).append(path.substr(1)) : std::string(path);
}

/// A comment starts a word, so `a--b.pi` has none.
std::string_view before_comment(std::string_view written) {
  std::size_t end = 0;
  for (std::size_t i = 0; i < written.size(); ++i) {
    if (written[i] == ' ' || written[i] == '\t') continue;
    const bool starts_word = i == 0 || i > end;
    if (starts_word && (written.substr(i).starts_with("--") || written.substr(i).starts_with("{-"))) break;
    if (written[i] == '\\') ++i;
    end = i + 1;
  }
  return written.substr(0, end);
}

}  // namespace

std::string unescaped(std::string_view written) {
  std::string path;
  for (std::size_t i = 0; i < written.size(); ++i) {
    const bool is_escape = written[i] == '\\' && i + 1 < written.size() &&
                           std::isalnum(static_cast<unsigned char>(written[i + 1])) == 0;
    path += written[is_escape ? ++i : i];
  }
  return path;
}

std::string path_in(std::string_view written) {
  if (written.empty()) return {};
  std::error_code ignored;
  if (std::filesystem::exists(file_meant_by(from_home(written)), ignored)) return from_home(written);
  if (const char quote = written.front(); quote == '"' || quote == '\'') {
    for (std::size_t end = written.find(quote, 1); end != std::string_view::npos;
         end = written.find(quote, end + 1)) {
      if (without_comments(written.substr(end + 1)).empty()) return from_home(written.substr(1, end - 1));
    }
  }
  return from_home(unescaped(before_comment(written)));
}

}  // namespace pi::app
