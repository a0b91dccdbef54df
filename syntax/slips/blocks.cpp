#include "syntax/slips/blocks.hpp"

#include <algorithm>
#include <tuple>

#include "syntax/text.hpp"

namespace pi::slips {
namespace {

using enum TokenKind;
using Place = SeenBranch::Place;

class CaseFinder {
 public:
  explicit CaseFinder(const Suspect& suspect) : suspect_(suspect) {}

  std::vector<SeenCase> run() && {
    for (const Token* token = suspect_.begin(); token < suspect_.end(); ++token) token = take(token);
    return std::move(cases_);
  }

 private:
  static constexpr std::size_t no_case = SIZE_MAX;

  /// A bracket, a keyword that awaits another, or the block of a `case`.
  struct Open {
    const Token* token;
    std::size_t seen = no_case;
  };

  /// Returns the last token that it has dealt with.
  const Token* take(const Token* token) {
    if ((tokens::closing | in | else_ | by | of).contains(token->kind)) {
      close_aligned_blocks(token, 0);
      if (open_.empty() || (token->kind == of && open_.back().token->kind != case_)) return token;
      const Token* opener = open_.back().token;
      close_innermost(token);
      return token->kind == of ? open_block(opener, token) : token;
    }
    if ((then | comma | bar).contains(token->kind)) close_aligned_blocks(token, 0);
    if (const Token* last = innermost_case() == nullptr ? nullptr : take_branch(token)) return last;
    if (suspect_.starts_line(token)) close_aligned_blocks(token, token->column);
    if ((tokens::opening | let | if_ | subst | case_).contains(token->kind)) open_.push_back({token});
    return token;
  }

  const Token* open_block(const Token* keyword, const Token* of_token) {
    const bool is_braced = of_token[1].kind == open_brace;
    const Token* first = of_token + (is_braced ? 2 : 1);
    const std::optional<Head> head = head_at(suspect_, first);
    const std::uint32_t outer = margin();
    SeenCase& seen = cases_.emplace_back(SeenCase{keyword, suspect_.end(), is_braced, outer, {}});
    if (head) seen.branches.push_back({{first, head->arrow - 1}});
    if (!is_braced && (!head || first->column <= outer)) {
      seen.stop = first;
      return of_token;
    }
    open_.push_back({of_token, cases_.size() - 1});
    return head ? head->arrow : first - 1;
  }

  /// If a branch starts here, notes it and returns its arrow.
  const Token* take_branch(const Token* token) {
    const bool follows_semicolon = token[-1].kind == semicolon;
    if (!follows_semicolon && !term_ends.contains(token[-1].kind)) return nullptr;
    const std::optional<Head> head = head_at(suspect_, token);
    if (!head) return nullptr;
    const bool starts_line = suspect_.starts_line(token);
    SeenCase& owner = starts_line ? nearest_case(token) : *innermost_case();
    Place place = Place::regular;
    if (!follows_semicolon && (!starts_line || owner.is_braced || column_of(owner) != token->column)) {
      if (!may_be_stray(owner, token, *head)) return nullptr;
      const bool is_blamed =
          suspect_.stops_within(token, head->arrow) || suspect_.is_blamed(token - 1, head->arrow);
      if (!is_blamed && !starts_line) return nullptr;
      place = is_blamed ? Place::stray_and_blamed : Place::stray;
    }
    while (innermost_case() != &owner) close_innermost(token);
    owner.branches.push_back({{token, head->arrow - 1}, place});
    return head->arrow;
  }

  /// `Either A\n B -> C` is a type, and no branch. Without a scope, only the parser's failure can tell.
  bool may_be_stray(const SeenCase& owner, const Token* token, Head head) const {
    const bool starts_line = suspect_.starts_line(token);
    if (!suspect_.parses()) {
      const bool has_capitals =
          !owner.branches.empty() && is_capitalised(suspect_.text(owner.branches[0].first));
      const bool looks_like_pattern = token->kind == wildcard || is_capitalised(suspect_.text(token));
      if (!starts_line) return owner.is_braced && looks_like_pattern;
      return looks_like_pattern || head.arguments == 0 || !has_capitals;
    }
    if (!starts_line) return suspect_.arity_of(token) == head.arguments && is_missed(suspect_, owner, token);
    if (suspect_.arity_of(token->kind == open_paren ? token + 1 : token)) return true;
    const bool is_faulted = suspect_.finding_at(owner.keyword, Code::missing_branch) != nullptr ||
                            suspect_.finding_at(owner.keyword, Code::cannot_infer) != nullptr;
    return is_faulted && head.arguments == 0;
  }

  /// Of the blocks that a line could belong to, the one in its column, or that misses it, or the nearest.
  SeenCase& nearest_case(const Token* token) {
    constexpr std::size_t most_tried = 16;
    const auto distance = [&](const SeenCase& seen) {
      const std::uint32_t column = column_of(seen);
      const std::uint32_t columns = std::max(column, token->column) - std::min(column, token->column);
      return std::tuple(columns != 0, !is_missed(suspect_, seen, token), columns);
    };
    SeenCase* nearest = innermost_case();
    const std::span tried = std::span(open_).last(std::min(open_.size(), most_tried));
    for (auto open = tried.rbegin(); open != tried.rend() && open->seen != no_case; ++open) {
      SeenCase& seen = cases_[open->seen];
      if (distance(seen) < distance(*nearest)) nearest = &seen;
      if (seen.is_braced) break;
    }
    return *nearest;
  }

  static std::uint32_t column_of(const SeenCase& seen) {
    return seen.branches.empty() ? 0 : seen.branches.front().first->column;
  }

  std::uint32_t margin() {
    const SeenCase* outer = innermost_case();
    const bool is_declaration = (colon | equals).contains(suspect_.begin()[1].kind);
    if (outer != nullptr && !outer->is_braced) return column_of(*outer);
    return is_declaration ? suspect_.begin()->column : 0;
  }

  SeenCase* innermost_case() {
    return open_.empty() || open_.back().seen == no_case ? nullptr : &cases_[open_.back().seen];
  }

  void close_innermost(const Token* stop) {
    if (SeenCase* seen = innermost_case()) seen->stop = stop;
    open_.pop_back();
  }

  void close_aligned_blocks(const Token* stop, std::uint32_t beyond) {
    for (const SeenCase* seen = innermost_case(); seen && !seen->is_braced && column_of(*seen) > beyond;
         seen = innermost_case()) {
      close_innermost(stop);
    }
  }

  const Suspect& suspect_;
  std::vector<SeenCase> cases_;
  std::vector<Open> open_;
};

}  // namespace

std::optional<Head> head_at(const Suspect& suspect, const Token* first) {
  constexpr std::ptrdiff_t longest = 200;
  constexpr TokenSet in_pattern = variables | open_paren | close_paren | open_square | close_square | comma;
  if (!(variables | open_paren).contains(first->kind)) return std::nullopt;
  const Token* stop = first;
  while (in_pattern.contains(stop->kind) && stop - first < longest) ++stop;
  if (stop->kind != arrow) return std::nullopt;
  std::size_t arguments = 0;
  const Token* atom = suspect.after_atom(first);
  for (; atom < stop; atom = suspect.after_atom(atom), ++arguments) {
    if ((tokens::closing | comma).contains(atom->kind) || suspect.starts_line(atom)) return std::nullopt;
  }
  if (atom != stop || (arguments > 0 && first->kind != name)) return std::nullopt;
  return Head{stop, arguments};
}

std::vector<SeenCase> cases_in(const Suspect& suspect) { return CaseFinder(suspect).run(); }

bool is_missed(const Suspect& suspect, const SeenCase& seen, const Token* branch) {
  const Diagnostic* error = suspect.finding_at(seen.keyword, Code::missing_branch);
  return error != nullptr && std::ranges::any_of(error->candidates, [&](std::string_view pattern) {
           return pattern.substr(0, pattern.find(' ')) == suspect.text(branch);
         });
}

}  // namespace pi::slips
