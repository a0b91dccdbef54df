#include "syntax/parser/tree_builder.hpp"

#include <algorithm>

namespace pi::detail {
namespace {

using namespace named;

template <class Part> std::uint32_t begin_of(const Part& part) { return part.span.begin; }
std::uint32_t begin_of(const Branch& branch) { return branch.pattern.span.begin; }
std::uint32_t begin_of(const Constructor& constructor) { return constructor.name.span.begin; }

template <class Part> bool last_is_within(const std::vector<Part>& parts, Span span) {
  return !parts.empty() && begin_of(parts.back()) >= span.begin;
}

/// The top of a stack, as far down as it lies within `span`.
template <class Part> std::span<const Part> within(const std::vector<Part>& parts, Span span) {
  auto first = parts.end();
  while (first != parts.begin() && begin_of(first[-1]) >= span.begin) --first;
  return {first, parts.end()};
}

template <class Part> Part pop(std::vector<Part>& parts) {
  const Part part = parts.back();
  parts.pop_back();
  return part;
}

template <class Part> void drop(std::vector<Part>& parts, std::size_t count) {
  parts.erase(parts.end() - static_cast<std::ptrdiff_t>(count), parts.end());
}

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

TreeBuilder::TreeBuilder(const Source& source, std::span<const Span> comments, Arena& arena)
    : source_(source), comments_(comments), arena_(arena) {}

template <class Part> std::span<const Part> TreeBuilder::take_within(std::vector<Part>& parts, Span span) {
  const std::span<const Part> taken = arena_.copy(within(parts, span));
  drop(parts, taken.size());
  return taken;
}

const Expr* TreeBuilder::take_term() { return pop(operands_).expr; }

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
  operands_.back().span = match.span();
  operands_.back().brackets = Brackets::square;
}

void TreeBuilder::labelled(Match match) {
  push(match.span(), Labelled{pop(binders_), take_term()});
  square_argument(match);
}

void TreeBuilder::function_type(Match match) {
  while (last_is_within(entries_, match.span())) {
    const TelescopeEntry entry = pop(entries_);
    push({entry.span.begin, match.span().end}, Pi{entry.binder, entry.expr, take_term()});
  }
}

void TreeBuilder::application(Match suffix) {
  const std::span<const Operand> operands = within(operands_, suffix.span());
  const std::span<const Argument> arguments = arena_.transform(
      operands, [](const Operand& operand) { return Argument{operand.expr, operand.brackets}; });
  drop(operands_, operands.size());
  Operand& head = operands_.back();
  head.span.end = suffix.span().end;
  head.expr = arena_.emplace<Expr>(head.span, Apply{head.expr, arguments});
}

template <class Form> void TreeBuilder::join_last_two(Span suffix) {
  const Operand right = pop(operands_);
  const Operand left = pop(operands_);
  push({left.span.begin, suffix.end}, Form{left.expr, right.expr});
}

void TreeBuilder::equality(Match suffix) { join_last_two<Equality>(suffix.span()); }
void TreeBuilder::annotation(Match suffix) { join_last_two<Annotation>(suffix.span()); }
void TreeBuilder::pair(Match suffix) { join_last_two<Pair>(suffix.span()); }

template <class Form> void TreeBuilder::join_to_the_right(Span suffix) {
  while (last_is_within(operands_, suffix)) {
    const Operand right = pop(operands_);
    const Operand left = pop(operands_);
    push({left.span.begin, suffix.end},
         Form{unwritten_binder(left.span, left.brackets), left.expr, right.expr});
  }
}

void TreeBuilder::arrows(Match suffix) { join_to_the_right<Pi>(suffix.span()); }
void TreeBuilder::products(Match suffix) { join_to_the_right<Sigma>(suffix.span()); }

void TreeBuilder::square_arrow(Match suffix) {
  operands_.end()[-2].brackets = Brackets::square;
  arrows(suffix);
}

void TreeBuilder::pi_or_annotation(Match match) {
  Binder binder = pop(binders_);
  const Expr* last = take_term();
  if (last_is_within(operands_, match.span())) {
    binder.brackets = opened_by(*match.first);
    push(match.span(), Pi{binder, take_term(), last});
  } else {
    push(match.span(), Annotation{arena_.emplace<Expr>(binder.span, Name{binder.name}), last});
  }
}

void TreeBuilder::sigma(Match match) {
  const Expr* second = take_term();
  push(match.span(), Sigma{pop(binders_), take_term(), second});
}

void TreeBuilder::lambda(Match match) {
  if (!last_is_within(entries_, match.span()))
    return push(match.span(), Lambda{take_within(binders_, match.span()), take_term()});
  std::vector<TelescopeEntry> all;
  while (last_is_within(entries_, match.span())) all.push_back(pop(entries_));
  while (last_is_within(binders_, match.span())) all.push_back({{}, pop(binders_), nullptr});
  std::ranges::sort(all, {}, [](const TelescopeEntry& it) { return it.binder.span.begin; });
  const std::span<const TelescopeEntry> entries = all;
  push(match.span(),
       Lambda{arena_.transform(entries, [](const TelescopeEntry& it) { return it.binder; }), take_term(),
              arena_.transform(entries, [](const TelescopeEntry& it) { return it.expr; })});
}

void TreeBuilder::binding(Match match) {
  const Expr* value = take_term();
  if (last_is_within(operands_, match.span()))
    value = arena_.emplace<Expr>(value->span, Annotation{value, take_term()});
  bindings_.push_back({match.span(), pop(patterns_), value});
}

void TreeBuilder::lets(Match match) {
  while (last_is_within(bindings_, match.span())) {
    const Binding binding = pop(bindings_);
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

void TreeBuilder::branch(Match /*match*/) { branches_.push_back({pop(patterns_), take_term()}); }

void TreeBuilder::case_(Match match) {
  push(match.span(), Case{take_term(), take_within(branches_, match.span())});
}

void TreeBuilder::subst(Match match) {
  const Expr* proof = take_term();
  push(match.span(), Subst{take_term(), proof});
}

void TreeBuilder::contra(Match match) { push(match.span(), Contra{take_term()}); }

// Binders and patterns

void TreeBuilder::square_binder(Match /*match*/) { binders_.back().brackets = Brackets::square; }

void TreeBuilder::name_pattern(Match match) {
  patterns_.push_back({match.span(), {match.first->name, match.span()}});
}

void TreeBuilder::unit_pattern(Match match) {
  patterns_.push_back({match.span(), {known::unit, match.span()}});
}

void TreeBuilder::numeral_pattern(Match match) {
  patterns_.push_back({.span = match.span(),
                       .head = {Symbol(), match.span()},
                       .numeral = arena_.make(numeral_value(source_.text(match.span())).value_or(0))});
}

void TreeBuilder::constructor_pattern(Match suffix) {
  const std::span<const Pattern> arguments = take_within(patterns_, suffix.span());
  set_arguments(patterns_.back(), arguments);
  patterns_.back().span.end = suffix.span().end;
}

void TreeBuilder::pair_pattern(Match match) {
  if (within(patterns_, match.span()).size() == 1) return;
  Pattern pair{.span = match.span(), .head = {known::prod, match.span()}, .is_pair = true};
  set_arguments(pair, take_within(patterns_, match.span()));
  patterns_.push_back(pair);
}

void TreeBuilder::square_pattern(Match match) {
  patterns_.back().span = match.span();
  patterns_.back().head.brackets = Brackets::square;
}

// Declarations

void TreeBuilder::group(Match match) {
  const Expr* type = take_term();
  const std::span<const Binder> binders = within(binders_, match.span());
  for (const Binder& binder : binders)
    entries_.push_back(
        {match.span(), {binder.name, binder.span, opened_by(*match.first), &binder != binders.data()}, type});
  drop(binders_, binders.size());
}

void TreeBuilder::field(Match match) {
  const Operand type = pop(operands_);
  Binder binder = last_is_within(binders_, match.span()) ? pop(binders_) : unwritten_binder(type.span, {});
  binder.brackets = opened_by(*match.first);
  entries_.push_back({match.span(), binder, type.expr});
}

void TreeBuilder::equation(Match match) {
  field(match);
  entries_.back().is_equation = true;
}

void TreeBuilder::constructor(Match match) {
  constructors_.push_back({pop(binders_), take_within(entries_, match.span()), comment_above(*match.first)});
}

void TreeBuilder::declare(Match match, const Binder& name, const decltype(Declaration::form)& form) {
  declaration_ = {match.span(), name, comment_above(*match.first), form};
}

void TreeBuilder::data(Match match) {
  declare(match, pop(binders_),
          Data{take_within(entries_, match.span()), take_within(constructors_, match.span())});
}

void TreeBuilder::signature_or_definition(Match match) {
  if (match.first[1].kind == TokenKind::colon) {
    declare(match, pop(binders_), Signature{take_term()});
  } else {
    declare(match, pop(binders_), Definition{take_term()});
  }
}

void TreeBuilder::fail(Match match) {
  declare(match, {Symbol(), match.first->span}, Fail{arena_.make(declaration_)});
}

Span TreeBuilder::comment_above(const Token& token) const {
  if (comments_.empty()) return {};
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
