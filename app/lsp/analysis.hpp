// What each name in a file means.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/lsp/interruptible.hpp"
#include "app/lsp/mending.hpp"
#include "app/lsp/project.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::lsp {

/// A name in the text.
struct Mention {
  enum class Kind : std::uint8_t { unknown, local, value, datatype, constructor, module, keyword };

  Span span;
  Kind kind = Kind::unknown;
  Location definition;      ///< without a source if there is none
  Span comment;             ///< in the source of `definition`
  std::string description;  ///< `x : A`; only near the focus
  /// Several constructors have the name, and an error kept the checker from choosing.
  bool is_guess = false;
};

/// What inference has supplied.
struct Solution {
  Span span;  ///< of a `_`, or from a function to the end of what was written before its argument
  bool is_argument;
  std::string text;
};

/// A quick check of a file with its half-typed declarations mended. All spans and offsets that it takes and
/// gives are of the file as it was typed.
class Analysis {
 public:
  /// Types are costly to print, so only the name at `focus` and the variables bound shortly before it get
  /// a description, and only the unknowns that touch `in_view` get their solutions.
  Analysis(const Project& project, std::shared_ptr<const Source> source, const ShouldGoOn& should_go_on,
           std::optional<std::uint32_t> focus = std::nullopt, std::optional<Span> in_view = std::nullopt);
  ~Analysis();

  const Outline& outline() const { return outline_; }
  const Namespace& globals() const { return module_->globals; }
  Session& session();

  /// One for each name, in order.
  const std::vector<Mention>& mentions() const { return mentions_; }
  /// The name under a cursor, or null.
  const Mention* mention_at(std::uint32_t offset) const;
  /// Whether this is where the name is bound, declared or defined.
  bool is_declaration(const Mention& mention) const;

  /// What a top-level name means, with its description.
  Mention look_up(Symbol name);
  /// Null if no top-level name is spelt so.
  const Namespace::Meaning* find_global(std::string_view name) const;
  bool is_constructor(std::string_view name) const;
  /// The binders of the variables that can be named at `offset`, innermost first.
  std::vector<const Mention*> locals_at(std::uint32_t offset) const;

  /// The PRINTME that begins at `offset`, or null if the checker did not reach it.
  const Hole* hole_at(std::uint32_t offset) const;
  /// In the order in which their unknowns were made.
  const std::vector<Solution>& solutions() const { return solutions_; }
  /// Those of the mended file, without those of its imports.
  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  class Collector;

  /// The position of the mention at a span of the mended text, unless it has been given its meaning.
  std::optional<std::size_t> unclaimed(Span mended) const;
  /// That mention, for the caller to give it one, or null.
  Mention* claim(Span mended);
  Location as_typed(const Location& location) const;
  Symbol symbol_of(const Mention& mention) const;
  Mention meaning_of(Symbol name) const;
  void resolve_modules();
  void resolve_locals(const named::Declaration& declaration);
  void resolve_globals();
  void describe(Mention& mention);

  Outline outline_;
  Mended mended_;
  std::vector<Mention> mentions_;
  std::vector<bool> is_claimed_;  // by position in `mentions_`
  std::unique_ptr<Collector> collector_;
  std::unique_ptr<Workspace> workspace_;
  const Module* module_ = nullptr;
  std::optional<Session> session_;
  std::vector<Solution> solutions_;
  std::vector<Diagnostic> diagnostics_;
};

/// The file as far as the declaration at `offset` reaches. What comes later cannot change its meaning.
std::shared_ptr<const Source> cut_after_declaration(const Outline& outline, std::uint32_t offset);

/// The comment of a name's definition, without its comment marks.
std::string documentation_of(const Mention& mention);

}  // namespace pi::lsp
