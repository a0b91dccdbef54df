#include "syntax/parser/tree_builder.hpp"

#include <algorithm>
#include <vector>

namespace pi::detail {
namespace {

using namespace named;

Brackets opened_by(const Token& token) {
  return token.kind == TokenKind::open_square ? Brackets::square : Brackets::none;
}

/// The binder of `A -> B` and its like: a `_` that takes no room, just before the type.
Binder unwritten_binder(Span type, Brackets brackets) {
  return {Symbol(), {type.begin, type.begin}, brackets};
}

void set_arguments(Pattern& pattern, std::span<const Pattern> arguments) {
  pattern.first_argument = arguments.data();
  pattern.argument_count = static_cast<std::uint32_t>(arguments.size());
}

}  // namespace

TreeBuilder::TreeBuilder(const Source& source, const Lexed& lexed, Arena& arena)
    : source_(source), first_token_(lexed.tokens.data()), comments_(lexed.comments), arena_(arena) {}

void TreeBuilder::clear() {
  operands_.clear();
  binders_.clear();
  patterns_.clear();
  bindings_.clear();
  branches_.clear();
  entries_.clear();
  constructors_.clear();
}

// Terms

void TreeBuilder::unit(Match match) { push(match.span(), Name{known::unit}); }

void TreeBuilder::numeral(Match match) {
  // The lexer gives this kind only to a numeral that has a value.
  push(match.span(), Numeral{numeral_value(source_.text(match.span())).value_or(0)});
}

void TreeBuilder::constant(Match match) {
  switch (match.first->kind) {
    case TokenKind::type: return push(match.span(), Constant{Keyword::type});
    case TokenKind::refl: return push(match.span(), Constant{Keyword::refl});
    case TokenKind::trustme: return push(match.span(), Constant{Keyword::trustme});
    default: return push(match.span(), Constant{Keyword::printme});
  }
}

void TreeBuilder::square_argument(Match match) {
  operands_.top().span = match.span();
  operands_.top().brackets = Brackets::square;
}

void TreeBuilder::labelled(Match match) {
  push(match.span(), Labelled{binders_.pop(), take_term()});
  square_argument(match);
}

void TreeBuilder::function_type(Match match) {
  while (entries_.top_is_within(match.span())) {
    const TelescopeEntry entry = entries_.pop();
    push({entry.span.begin, match.span().end}, Pi{entry.binder, entry.expr, take_term()});
  }
}

template <class Form> void TreeBuilder::join_last_two(Span suffix) {
  const Operand right = operands_.pop();
  const Operand left = operands_.pop();
  push({left.span.begin, suffix.end}, Form{left.expr, right.expr});
}

void TreeBuilder::equality(Match suffix) { join_last_two<Equality>(suffix.span()); }
void TreeBuilder::annotation(Match suffix) { join_last_two<Annotation>(suffix.span()); }
void TreeBuilder::pair(Match suffix) { join_last_two<Pair>(suffix.span()); }

template <class Form> void TreeBuilder::join_to_the_right(Span suffix) {
  while (operands_.top_is_within(suffix)) {
    const Operand right = operands_.pop();
    const Operand left = operands_.pop();
    push({left.span.begin, suffix.end},
         Form{unwritten_binder(left.span, left.brackets), left.expr, right.expr});
  }
}

void TreeBuilder::arrows(Match suffix) { join_to_the_right<Pi>(suffix.span()); }
void TreeBuilder::products(Match suffix) { join_to_the_right<Sigma>(suffix.span()); }

void TreeBuilder::square_arrow(Match suffix) {
  operands_.below_top().brackets = Brackets::square;
  arrows(suffix);
}

void TreeBuilder::pi_or_annotation(Match match) {
  Binder binder = binders_.pop();
  const Expr* last = take_term();
  if (operands_.top_is_within(match.span())) {
    binder.brackets = opened_by(*match.first);
    push(match.span(), Pi{binder, take_term(), last});
  } else {
    push(match.span(), Annotation{arena_.emplace<Expr>(binder.span, Name{binder.name}), last});
  }
}

void TreeBuilder::sigma(Match match) {
  const Expr* second = take_term();
  push(match.span(), Sigma{binders_.pop(), take_term(), second});
}

void TreeBuilder::lambda(Match match) {
  if (!entries_.top_is_within(match.span()))
    return push(match.span(), Lambda{binders_.take_within(match.span()), take_term()});
  std::vector<TelescopeEntry> all;
  while (entries_.top_is_within(match.span())) all.push_back(entries_.pop());
  while (binders_.top_is_within(match.span())) all.push_back({{}, binders_.pop(), nullptr});
  std::ranges::sort(all, {}, [](const TelescopeEntry& it) { return it.binder.span.begin; });
  const std::span<const TelescopeEntry> entries = all;
  push(match.span(),
       Lambda{arena_.transform(entries, [](const TelescopeEntry& it) { return it.binder; }), take_term(),
              arena_.transform(entries, [](const TelescopeEntry& it) { return it.expr; })});
}

void TreeBuilder::binding(Match match) {
  const Expr* value = take_term();
  if (operands_.top_is_within(match.span()))
    value = arena_.emplace<Expr>(value->span, Annotation{value, take_term()});
  bindings_.push({match.span(), patterns_.pop(), value});
}

void TreeBuilder::lets(Match match) {
  while (bindings_.top_is_within(match.span())) {
    const Binding binding = bindings_.pop();
    const Span span{binding.span.begin, match.span().end};
    if (binding.pattern.is_pair) {
      push(span, LetPair{arena_.make(binding.pattern), binding.value, take_term()});
    } else {
      push(span, Let{binding.pattern.head, binding.value, take_term()});
    }
  }
}

void TreeBuilder::if_(Match match) {
  const Expr* else_branch = take_term();
  const Expr* then_branch = take_term();
  push(match.span(), If{take_term(), then_branch, else_branch});
}

void TreeBuilder::branch(Match /*match*/) { branches_.push({patterns_.pop(), take_term()}); }

void TreeBuilder::case_(Match match) {
  push(match.span(), Case{take_term(), branches_.take_within(match.span())});
}

void TreeBuilder::subst(Match match) {
  const Expr* proof = take_term();
  push(match.span(), Subst{take_term(), proof});
}

void TreeBuilder::contra(Match match) { push(match.span(), Contra{take_term()}); }

// Binders and patterns

void TreeBuilder::square_binder(Match /*match*/) { binders_.top().brackets = Brackets::square; }

void TreeBuilder::unit_pattern(Match match) { patterns_.push({match.span(), {known::unit, match.span()}}); }

void TreeBuilder::numeral_pattern(Match match) {
  patterns_.push({.span = match.span(),
                  .head = {Symbol(), match.span()},
                  .numeral = arena_.make(numeral_value(source_.text(match.span())).value_or(0))});
}

void TreeBuilder::constructor_pattern(Match suffix) {
  const std::span<const Pattern> arguments = patterns_.take_within(suffix.span());
  set_arguments(patterns_.top(), arguments);
  patterns_.top().span.end = suffix.span().end;
}

void TreeBuilder::pair_pattern(Match match) {
  const std::span<const Pattern> parts = patterns_.pop_within(match.span());
  if (parts.size() == 1) return patterns_.push(parts.front());
  Pattern pair{.span = match.span(), .head = {known::prod, match.span()}, .is_pair = true};
  set_arguments(pair, arena_.copy(parts));
  patterns_.push(pair);
}

void TreeBuilder::square_pattern(Match match) {
  patterns_.top().span = match.span();
  patterns_.top().head.brackets = Brackets::square;
}

// Declarations

void TreeBuilder::group(Match match) {
  const Expr* type = take_term();
  const std::span<const Binder> binders = binders_.pop_within(match.span());
  for (const Binder& binder : binders)
    entries_.push(
        {match.span(), {binder.name, binder.span, opened_by(*match.first), &binder != binders.data()}, type});
}

void TreeBuilder::field(Match match) {
  const Operand type = operands_.pop();
  Binder binder = binders_.top_is_within(match.span()) ? binders_.pop() : unwritten_binder(type.span, {});
  binder.brackets = opened_by(*match.first);
  entries_.push({match.span(), binder, type.expr});
}

void TreeBuilder::equation(Match match) {
  field(match);
  entries_.top().is_equation = true;
}

void TreeBuilder::constructor(Match match) {
  constructors_.push({binders_.pop(), entries_.take_within(match.span()), comment_above(*match.first)});
}

void TreeBuilder::declare(Match match, const Binder& name, const decltype(Declaration::form)& form) {
  declaration_ = {match.span(), name, comment_above(*match.first), form};
}

void TreeBuilder::data(Match match) {
  declare(match, binders_.pop(),
          Data{entries_.take_within(match.span()), constructors_.take_within(match.span())});
}

void TreeBuilder::signature_or_definition(Match match) {
  if (match.first[1].kind == TokenKind::colon) {
    declare(match, binders_.pop(), Signature{take_term()});
  } else {
    declare(match, binders_.pop(), Definition{take_term()});
  }
}

void TreeBuilder::fail(Match match) {
  declare(match, {Symbol(), match.first->span}, Fail{arena_.make(declaration_)});
}

Span TreeBuilder::comment_above(const Token& token) const {
  constexpr std::uint32_t shortest = 4;  // `--`, between two line ends
  if (comments_.empty() || (&token != first_token_ && token.span.begin - (&token)[-1].span.end < shortest))
    return {};
  const std::string_view text = source_.text();
  // Where the line begins, if nothing but blanks stands before `offset` on it.
  const auto line_begin = [&](std::uint32_t offset) -> std::optional<std::uint32_t> {
    while (offset > 0 && (text[offset - 1] == ' ' || text[offset - 1] == '\t')) --offset;
    return offset == 0 || text[offset - 1] == '\n' ? std::optional(offset) : std::nullopt;
  };
  Span found;
  auto below = line_begin(token.span.begin);
  auto next = std::ranges::lower_bound(comments_, token.span.begin, {}, &Span::begin);
  while (below && next != comments_.begin()) {
    const Span comment = *--next;
    if (comment.end >= *below || text.find_first_not_of(" \t", comment.end) + 1 != *below) break;
    const bool is_block = text[comment.begin] == '{';
    below = line_begin(comment.begin);
    if (!below || (is_block && found != Span{})) break;
    found = {comment.begin, std::max(found.end, comment.end)};
    if (is_block) break;
  }
  return found;
}

}  // namespace pi::detail
