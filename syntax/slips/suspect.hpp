// The tokens of a rejected declaration or term, and the evidence against them.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/slips.hpp"
#include "syntax/token.hpp"

namespace pi::slips {

inline constexpr TokenSet term_ends =
    TokenKind::name | TokenKind::numeral | tokens::constants | tokens::closing;
inline constexpr TokenSet variables = TokenKind::name | TokenKind::wildcard;

/// A few tokens of the kind `end` stand on either side, so that looking around needs no bounds.
class Suspect {
 public:
  /// What does not parse. `misfit` is in `written`, or just after it.
  Suspect(std::shared_ptr<const Source> source, std::span<const Token> written, const Token* misfit,
          std::string_view expected);
  /// What parses, and has errors.
  Suspect(const Rejection& rejection, std::span<const Token> written);

  Suspect(const Suspect&) = delete;
  Suspect& operator=(const Suspect&) = delete;

  const Token* begin() const { return tokens_.data() + margin; }
  const Token* end() const { return tokens_.data() + tokens_.size() - margin; }

  // The text

  /// The bracket that closes or opens this one; `end()` if there is none.
  const Token* partner(const Token* bracket) const { return partners_[index_of(bracket)]; }
  /// The token after this one, or after all that it encloses.
  const Token* after_atom(const Token* token) const;
  bool starts_line(const Token* token) const;
  bool is_indented_by_tab(const Token* token) const;
  /// Whether no space stands between the token and the next.
  static bool touches_next(const Token* token) { return token->span.end == token[1].span.begin; }
  bool is_datatype() const;
  /// Whether `(x y : A)` has been read as a binder for each name.
  bool has_groups() const { return has_groups_; }

  std::string_view text(const Token* token) const { return source_->text(token->span); }
  /// The tokens from `first` up to `stop` on one line, or `otherwise` if they are too long to quote.
  std::string quote(const Token* first, const Token* stop, std::string_view otherwise) const;

  // The evidence

  bool parses() const { return misfit_ == nullptr; }
  /// The token that the parser stopped at; null if it parses.
  const Token* misfit() const { return misfit_; }
  /// What the parser wanted there.
  std::string_view expected() const { return expected_; }
  bool stops_within(const Token* first, const Token* last) const;

  std::span<const Diagnostic> findings() const { return findings_; }
  /// The finding of that code which starts at the token, or null.
  const Diagnostic* finding_at(const Token* token, Code code) const;
  bool is_unknown(const Token* token) const { return finding_at(token, Code::unknown_name) != nullptr; }
  /// Whether an error of the checker overlaps these tokens.
  bool is_blamed(const Token* first, const Token* last) const;
  /// Nothing unless the token is known to name a constructor.
  std::optional<std::size_t> arity_of(const Token* token) const;

  // The verdict

  Location locate(const Token* first, const Token* last) const;
  Diagnostic accuse(Code code, const Token* first, const Token* last, std::string message,
                    std::string hint) const;

 private:
  static constexpr std::size_t margin = 4;

  Suspect(std::shared_ptr<const Source> source, std::span<const Token> written);
  std::size_t index_of(const Token* token) const { return static_cast<std::size_t>(token - tokens_.data()); }
  std::string_view space_before(const Token* token) const;

  std::shared_ptr<const Source> source_;
  std::vector<Token> tokens_;
  std::vector<const Token*> partners_;
  const Token* misfit_ = nullptr;
  std::string_view expected_;
  std::span<const Diagnostic> findings_;
  ConstructorArity arity_of_;
  bool has_groups_ = false;
};

}  // namespace pi::slips
