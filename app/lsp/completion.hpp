// The names that could be meant by the word being typed.
#pragma once

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

struct Completion {
  std::string name;
  Mention::Kind kind;
  std::string detail;
  std::string documentation;
};

struct Completions {
  Span typed;                     ///< the part of the word before the cursor, which each one replaces
  std::vector<Completion> items;  ///< variables from the innermost, then top-level names, then keywords
};

/// Those that have the letters typed so far, in order and in either case.
Completions completions_at(const Project& project, const Outline& outline, std::uint32_t offset,
                           const ShouldGoOn& should_go_on);

}  // namespace pi::lsp
