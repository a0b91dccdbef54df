#include "syntax/slips/find.hpp"

#include <algorithm>
#include <array>

#include "syntax/lexer.hpp"
#include "syntax/slips/blocks.hpp"
#include "syntax/slips/detectors.hpp"

namespace pi {
namespace slips {
namespace {

using Detector = Slip (*)(const Suspect&);

/// A slip that changes how more of the text is read comes earlier.
constexpr std::array all_detectors{
    foreign_declaration, misplaced_constructor, foreign_datatype, where_clause,
    foreign_lambda,      foreign_quantifier,    old_annotation,   foreign_match,
    misplaced_branch,    misplaced_declaration, foreign_binder,   foreign_literal,
    foreign_let,         star_as_times,         bare_constructor, unbound_variables};

Slip first_of(std::span<const Detector> detectors, const Suspect& suspect) {
  for (const Detector detect : detectors) {
    if (Slip slip = detect(suspect)) return slip;
  }
  return std::nullopt;
}

/// Whatever its cause, an error of the parser has one of the parser's codes.
Slip as_parse_error(Slip slip, const Token* misfit) {
  if (slip && (slip->code == Code::bad_layout || slip->code == Code::foreign_form))
    slip->code = misfit->kind == TokenKind::stray ? Code::bad_character : Code::parse_error;
  return slip;
}

/// The first token from `token` on that is not indented beyond `start`.
const Token* end_of_item(const Token* start, const Token* token) {
  while (token->kind != TokenKind::end && (token == start || token->column > start->column)) ++token;
  return token;
}

/// The tokens of a part of a source, with the spans and columns that they have in the whole.
std::vector<Token> tokens_at(const Location& location, Symbols& symbols) {
  // What a text starts with decides its encoding, so this one starts with empty lines.
  const std::string lead =
      "\n\n" + std::string(location.source->position(location.span.begin).column - 1, ' ');
  const Source part("", lead + std::string(location.source->text(location.span)));
  std::vector<Token> tokens = lex(part, symbols).tokens;
  tokens.pop_back();
  const auto shifted = [&](std::uint32_t offset) {
    return offset - static_cast<std::uint32_t>(lead.size()) + location.span.begin;
  };
  for (Token& token : tokens) token.span = {shifted(token.span.begin), shifted(token.span.end)};
  return tokens;
}

/// The text that a slip can spoil: a slip of layout all of it, and any other the branch that it is in.
Span reach_of(const Suspect& suspect, const Diagnostic& slip) {
  const Token* first = suspect.begin();
  if (slip.code == Code::bad_layout) return suspect.locate(first, suspect.end() - 1).span;
  const auto starts_branch = [&](const Token* token) {
    return suspect.starts_line(token) && (term_ends | TokenKind::of).contains(token[-1].kind) &&
           head_at(suspect, token) && (suspect.arity_of(token) || token->kind == TokenKind::wildcard);
  };
  const Token* stop = first + 1;
  for (; stop < suspect.end(); ++stop) {
    if (!starts_branch(stop)) continue;
    if (stop->span.begin <= slip.location.span.begin) {
      first = stop;
    } else if (stop->column <= first->column) {
      break;
    }
  }
  return suspect.locate(first, stop - 1).span;
}

}  // namespace

std::optional<Diagnostic> in_misfit(const std::shared_ptr<const Source>& source, const Token* start,
                                    const Token* misfit, std::string_view expected) {
  const Suspect suspect(source, {start, end_of_item(start, misfit)}, misfit, expected);
  return as_parse_error(first_of(all_detectors, suspect), misfit);
}

std::optional<Diagnostic> in_runaway_line(const std::shared_ptr<const Source>& source, const Token* start,
                                          const Token* line) {
  constexpr std::array detectors{misplaced_constructor, where_clause, misplaced_branch};
  if (source->text({line[-1].span.end, line->span.begin}).find("\n\n") != std::string_view::npos)
    return std::nullopt;
  const Suspect suspect(source, {start, end_of_item(line, line)}, line, {});
  return as_parse_error(first_of(detectors, suspect), line);
}

}  // namespace slips

std::vector<Diagnostic> reduce_to_slips(const Rejection& rejection, Symbols& symbols) {
  constexpr std::size_t most_slips = 10;
  const std::vector<Token> tokens = slips::tokens_at(rejection.location, symbols);
  std::vector<Diagnostic> findings(rejection.findings.begin(), rejection.findings.end());
  std::vector<Diagnostic> causes;
  while (causes.size() < most_slips && !findings.empty()) {
    const slips::Suspect suspect({rejection.location, findings, rejection.arity_of, rejection.infers},
                                 tokens);
    slips::Slip slip = slips::first_of(slips::all_detectors, suspect);
    if (!slip) break;
    const Span reach = slips::reach_of(suspect, *slip);
    const auto may_follow = [&](const Diagnostic& finding) {
      const Span span = finding.location.span;
      // A name that stands before the slip is looked up as it was meant to be.
      if (finding.code == Code::unknown_name && slip->code == Code::bad_layout)
        return span.end > slip->location.span.begin;
      return span.begin < reach.end && reach.begin < span.end;
    };
    if (std::erase_if(findings, may_follow) == 0) break;
    causes.push_back(std::move(*slip));
  }
  findings.insert(findings.end(), causes.begin(), causes.end());
  return findings;
}

}  // namespace pi
