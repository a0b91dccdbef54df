// A file's table of contents.
#pragma once

#include "app/lsp/analysis.hpp"

namespace pi::lsp {

struct Entry {
  std::string name;
  Mention::Kind kind;
  Span name_span;
  Span span;
  std::string detail;  ///< the first line of the type, as it is written
  std::vector<Entry> constructors;
};

/// One entry a name. Where a definition directly follows its signature, the entry spans both.
std::vector<Entry> contents_of(const Outline& outline);

}  // namespace pi::lsp
