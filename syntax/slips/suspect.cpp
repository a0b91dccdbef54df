#include "syntax/slips/suspect.hpp"

#include <algorithm>

#include "syntax/text.hpp"

namespace pi::slips {

Suspect::Suspect(std::shared_ptr<const Source> source, std::span<const Token> written)
    : source_(std::move(source)) {
  const Span whole = written.empty() ? Span{} : Span{written.front().span.begin, written.back().span.end};
  tokens_.assign(margin, {.span = {whole.begin, whole.begin}});
  tokens_.insert(tokens_.end(), written.begin(), written.end());
  tokens_.insert(tokens_.end(), margin, {.span = {whole.end, whole.end}});
  partners_.assign(tokens_.size(), end());
  std::vector<const Token*> open;
  for (const Token& token : *this) {
    if (tokens::opening.contains(token.kind)) open.push_back(&token);
    if (!tokens::closing.contains(token.kind) || open.empty()) continue;
    partners_[index_of(&token)] = open.back();
    partners_[index_of(open.back())] = &token;
    open.pop_back();
  }
}

Suspect::Suspect(std::shared_ptr<const Source> source, std::span<const Token> written, const Token* misfit,
                 std::string_view expected)
    : Suspect(std::move(source), written) {
  misfit_ = begin() + (misfit - written.data());
  expected_ = expected;
}

Suspect::Suspect(const Rejection& rejection, std::span<const Token> written)
    : Suspect(rejection.location.source, written) {
  // Each question goes through the findings, and a declaration can have any number of warnings.
  constexpr std::size_t most_findings = 64;
  findings_ = rejection.findings.first(std::min(rejection.findings.size(), most_findings));
  arity_of_ = rejection.arity_of;
  has_groups_ = rejection.infers;
}

const Token* Suspect::after_atom(const Token* token) const {
  return std::min(end(), (tokens::opening.contains(token->kind) ? partner(token) : token) + 1);
}

std::string_view Suspect::space_before(const Token* token) const {
  return source_->text({token[-1].span.end, token->span.begin});
}

bool Suspect::starts_line(const Token* token) const {
  return space_before(token).find('\n') != std::string_view::npos;
}

bool Suspect::is_indented_by_tab(const Token* token) const {
  const std::string_view space = space_before(token);
  return starts_line(token) && space.find('\t', space.rfind('\n')) != std::string_view::npos;
}

bool Suspect::is_datatype() const {
  const Token* first = begin();
  while (text(first) == "fail") ++first;
  return first->kind == TokenKind::data;
}

std::string Suspect::quote(const Token* first, const Token* stop, std::string_view otherwise) const {
  constexpr std::size_t longest = 40;
  std::string quoted;
  for (const Token* token = first; token < stop; ++token) {
    if (token != first && !touches_next(token - 1)) quoted += ' ';
    quoted += text(token);
    if (quoted.size() > longest) return std::string(otherwise);
  }
  return quoted.empty() ? std::string(otherwise) : printable(quoted);
}

bool Suspect::stops_within(const Token* first, const Token* last) const {
  return !parses() && first <= misfit_ && misfit_ <= last;
}

const Diagnostic* Suspect::finding_at(const Token* token, Code code) const {
  const auto found = std::ranges::find_if(findings_, [&](const Diagnostic& finding) {
    return finding.code == code && finding.location.span.begin == token->span.begin;
  });
  return found == findings_.end() ? nullptr : &*found;
}

bool Suspect::is_blamed(const Token* first, const Token* last) const {
  return std::ranges::any_of(findings_, [&](const Diagnostic& finding) {
    const Span span = finding.location.span;
    return finding.severity == Severity::error && finding.code != Code::hole && span.begin < last->span.end &&
           first->span.begin < span.end;
  });
}

std::optional<std::size_t> Suspect::arity_of(const Token* token) const {
  return arity_of_ && token->kind == TokenKind::name ? arity_of_(token->name) : std::nullopt;
}

Location Suspect::locate(const Token* first, const Token* last) const {
  return {source_, {first->span.begin, last->span.end}};
}

Diagnostic Suspect::accuse(Code code, const Token* first, const Token* last, std::string message,
                           std::string hint) const {
  return {.code = code,
          .location = locate(first, last),
          .message = std::move(message),
          .hints = {std::move(hint)}};
}

}  // namespace pi::slips
