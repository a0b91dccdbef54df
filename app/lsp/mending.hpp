// Completing half-typed declarations, so that the names in them can be looked up.
#pragma once

#include <memory>
#include <vector>

#include "app/lsp/outline.hpp"

namespace pi::lsp {

/// A file in which each declaration that did not parse has been given the tokens that it lacks, and has had
/// those that fit nowhere blanked out: `f = \x. g (x` becomes `f = \x. g (x )`. Users never see it.
/// The effort is bounded, so some declarations of a huge or hopeless file stay as they are.
class Mended {
 public:
  explicit Mended(const Outline& outline);

  const std::shared_ptr<const Source>& source() const { return source_; }

  std::uint32_t from_original(std::uint32_t offset) const;
  /// All of an insertion maps to the place where it was made.
  Span to_original(Span span) const { return {to_original(span.begin), to_original(span.end)}; }

 private:
  struct Insertion {
    std::uint32_t original;
    Span mended;
  };

  std::uint32_t to_original(std::uint32_t offset) const;

  std::shared_ptr<const Source> source_;
  std::vector<Insertion> insertions_;  // in order
};

}  // namespace pi::lsp
