#include "syntax/parser/pragmas.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "syntax/spelling.hpp"

namespace pi::detail {
namespace {

using Words = std::vector<std::string_view>;

constexpr std::string_view safe_word = "SAFE";
constexpr std::string_view dialect_word = "DIALECT";

Words words_between(std::string_view separators, std::string_view text) {
  Words words;
  for (std::size_t start = 0; (start = text.find_first_not_of(separators, start)) != std::string_view::npos;)
    start += words.emplace_back(text.substr(start, text.find_first_of(separators, start) - start)).size();
  return words;
}

/// The words of a pragma however it is punctuated, up to any quoted text. `--safe` is `safe`.
Words loose_words(std::string_view text) {
  Words words = words_between(" \t\r\n#,;:=()[].!", text.substr(0, text.find('"')));
  for (std::string_view& word : words) word.remove_prefix(std::min(word.find_first_not_of('-'), word.size()));
  std::erase(words, "");
  return words;
}

bool is_same_but_for_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return (x | ' ') == (y | ' '); });
}

/// Without the end that `SAFE_MODE` or `DIALECT-tutorial` has.
std::string_view stem_of(std::string_view word) { return word.substr(0, word.find_first_of("_-")); }

bool is_near(std::string_view word, std::string_view meant) {
  NearestName nearest(meant);
  nearest.consider(word);
  return word == meant || !nearest.best().empty();
}

/// Other languages put their settings after such a word.
bool introduces_settings(std::string_view word) {
  return is_near(stem_of(word), "OPTIONS") || is_near(word, "LANGUAGE") || is_near(word, "PRAGMA");
}

/// `keyword` is misspelt at the start, or is one of the settings, or stands later as it is.
bool asks_for(std::string_view keyword, const Words& words) {
  const bool are_settings = introduces_settings(words.front());
  return is_near(stem_of(words.front()), keyword) || std::ranges::any_of(words, [&](std::string_view word) {
           return are_settings ? is_same_but_for_case(word, keyword) : word == keyword;
         });
}

std::optional<std::string_view> dialect_among(std::span<const std::string_view> words) {
  for (const std::string_view name : dialect_names) {
    if (std::ranges::any_of(words, [&](std::string_view word) { return is_same_but_for_case(word, name); }))
      return name;
  }
  return std::nullopt;
}

/// The pragmas of ours that some words resemble, as they are spelt; empty if there are none.
std::string meant_by(const Words& words) {
  if (words.empty()) return {};
  std::string meant;
  const std::size_t settings = introduces_settings(words.front()) ? words.size() : 1;
  if (asks_for(dialect_word, words) || dialect_among(std::span(words).first(settings)))
    meant = fmt::format("{{-# DIALECT {} #-}}", dialect_among(words).value_or("NAME"));
  if (asks_for(safe_word, words)) meant += meant.empty() ? "{-# SAFE #-}" : " and {-# SAFE #-}";
  return meant;
}

/// Whether a comment that does not start as a pragma does is one but for that, as `{- SAFE -}` is.
bool lacks_only_marks(std::string_view inside) {
  constexpr std::size_t longest = 32;
  const Words words = inside.size() <= longest ? loose_words(inside) : Words();
  return (words.size() == 1 && words[0] == safe_word) ||
         (words.size() == 2 && words[0] == dialect_word && dialect_named(words[1]));
}

struct PragmaReader {
  const ParseRequest& request;
  Text text;
  Span comment;
  bool is_above_header;
  named::Module& module;

  void read() const {
    const std::string_view whole = request.source->text(comment);
    if (!whole.starts_with("{-")) return;
    const std::string_view inside = whole.substr(2, whole.size() - 4);
    const bool is_pragma = inside.starts_with('#');
    if (!is_pragma && !lacks_only_marks(inside)) return;
    const Words words = is_pragma ? words_between(" \t\n#", inside) : Words();
    if (!words.empty() && words[0] == dialect_word) return choose_dialect(words);
    if (words == Words{safe_word} && is_above_header && text == Text::file) {
      module.is_safe = true;
    } else if (const std::string meant = meant_by(loose_words(inside)); !meant.empty()) {
      warn(!words.empty() && words[0] == safe_word ? "this SAFE pragma" : "this pragma", meant);
    }
  }

  void choose_dialect(const Words& words) const {
    const std::optional<Dialect> dialect = words.size() == 2 ? dialect_named(words[1]) : std::nullopt;
    if (!is_above_header) {
      report(Severity::error, "the DIALECT pragma comes too late", "move it above the module header");
    } else if (!dialect) {
      report(Severity::error, "unknown dialect", "the dialects are `rebound`, `tutorial` and `implicit`");
    } else if (module.dialect && module.dialect != dialect) {
      report(Severity::error, "this pragma contradicts an earlier one", "a file has one dialect");
    } else {
      module.dialect = dialect;
      if (text == Text::repl_entry && dialect != request.dialect) warn("this pragma", meant_by(words));
    }
  }

  /// One that does not count is still a comment, and so changes no verdict.
  void warn(std::string_view subject, std::string_view meant) const {
    report(Severity::warning, fmt::format("{} has no effect", subject),
           fmt::format("write exactly {}, above the module header{}", meant,
                       text == Text::file ? "" : " of a file, and load that"));
  }

  void report(Severity severity, std::string message, std::string hint) const {
    request.diagnostics.push_back({.code = Code::bad_pragma,
                                   .severity = severity,
                                   .location = {request.source, comment},
                                   .message = std::move(message),
                                   .hints = {std::move(hint)}});
  }
};

}  // namespace

void read_pragmas(const ParseRequest& request, Text text, std::span<const Span> comments,
                  std::uint32_t first_token, named::Module& module) {
  for (const Span comment : comments)
    PragmaReader{request, text, comment, comment.begin <= first_token, module}.read();
}

}  // namespace pi::detail
