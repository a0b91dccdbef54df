// What the grammar needs beyond Spirit's own parsers: tokens, look-ahead, layout, nesting and tree building.
//
// None has an attribute: the tree grows in the `TreeBuilder`. None looks at the end iterator either, since no
// rule takes the last token, `TokenKind::end`.
#pragma once

#include <boost/spirit/home/x3.hpp>
#include <rebound/stack.hpp>
#include <string>
#include <type_traits>
#include <utility>

#include "syntax/parser/grammar.hpp"

namespace pi::detail {

namespace x3 = boost::spirit::x3;

using Context = x3::context<ParserState, ParserState>;

/// Makes an X3 parser of a class with `bool match(const Token*& next, const Context&) const`.
template <class Matcher> struct Combinator : x3::parser<Combinator<Matcher>>, Matcher {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  template <class RuleContext, class Attribute>
  bool parse(const Token*& next, const Token* const& /*last*/, const Context& context, RuleContext& /*rule*/,
             Attribute& /*attribute*/) const {
    return Matcher::match(next, context);
  }
};

inline ParserState& state_of(const Context& context) { return x3::get<ParserState>(context); }

template <class Parser>
[[gnu::always_inline]] inline bool run(const Parser& parser, const Token*& next, const Context& context) {
  return parser.parse(next, static_cast<const Token*>(nullptr), context, x3::unused, x3::unused);
}

[[noreturn, gnu::noinline]] inline void reject(const Token* found, const std::string& expected) {
  throw Failure{found, expected};
}

/// The subject, or else an error. Unlike Spirit's `expect`, it is small enough to be inlined.
template <class Subject> struct Required {
  Subject subject;

  bool match(const Token*& next, const Context& context) const {
    if (!run(subject, next, context)) refuse(next);
    return true;
  }
  [[noreturn, gnu::noinline, gnu::cold]] void refuse(const Token* found) const {
    reject(found, x3::what(subject));
  }
};
template <class Subject> constexpr Combinator<Required<Subject>> required(const Subject& subject) {
  return {{}, {subject}};
}

/// The constraint makes this win over Spirit's own.
template <class Left, class Right>
  requires std::is_base_of_v<x3::parser_base, Right>
constexpr auto operator>(const Left& left, const Right& right) {
  return left >> required(right);
}

/// One token of a set, if the layout rule admits it.
template <TokenSet Kinds> struct AnyOf {
  bool match(const Token*& next, const Context& context) const {
    if (!Kinds.contains(next->kind) || !state_of(context).layout.admits(*next)) return false;
    ++next;
    return true;
  }
};
template <TokenSet Kinds> inline constexpr Combinator<AnyOf<Kinds>> any_of{};

/// One token of a kind, if the layout rule admits it.
template <TokenKind Kind> struct Terminal {
  bool match(const Token*& next, const Context& context) const {
    if (next->kind != Kind || !state_of(context).layout.admits(*next)) return false;
    ++next;
    return true;
  }
  std::string description() const {
    return Kind == TokenKind::name ? expectation::name : '`' + std::string(spelling(Kind)) + '`';
  }
};
template <TokenKind Kind> inline constexpr Combinator<Terminal<Kind>> token{};

/// Takes nothing, and succeeds if the next tokens are of these sets in turn.
template <TokenSet... Kinds> struct Ahead {
  bool match(const Token* next, const Context& /*context*/) const {
    return (Kinds.contains(next++->kind) && ...);
  }
};
template <TokenSet... Kinds> inline constexpr Combinator<Ahead<Kinds...>> ahead{};

/// Takes nothing, and succeeds if `test(state, next)` does.
template <class Test> struct When {
  Test test;

  bool match(const Token* next, const Context& context) const { return test(state_of(context), next); }
};
template <class Test> constexpr Combinator<When<Test>> when(Test test) { return {{}, {test}}; }

/// The subject, which ends at the first `=` outside brackets.
template <class Subject> struct BeforeEquals {
  Subject subject;

  bool match(const Token*& next, const Context& context) const {
    ParserState& state = state_of(context);
    const Token* outer =
        std::exchange(state.end_of_type, state.implicit ? state.implicit->first_equals(next) : nullptr);
    const bool matched = run(subject, next, context);
    state.end_of_type = outer;
    return matched;
  }
  std::string description() const { return x3::what(subject); }
};
template <class Subject> constexpr Combinator<BeforeEquals<Subject>> before_equals(const Subject& subject) {
  return {{}, {subject}};
}

/// A name that is a keyword here.
struct SoftKeyword {
  std::string_view word;

  bool match(const Token*& next, const Context& context) const {
    return is_soft_keyword(next, word) && token<TokenKind::name>.match(next, context);
  }
};
constexpr Combinator<SoftKeyword> soft_keyword(std::string_view word) { return {{}, {word}}; }

/// The subject, under the name that an error gives it.
template <class Subject> struct Called {
  const char* name;
  Subject subject;

  bool match(const Token*& next, const Context& context) const { return run(subject, next, context); }
  std::string description() const { return name; }
};
template <class Subject>
constexpr Combinator<Called<Subject>> called(const char* name, const Subject& subject) {
  return {{}, {name, subject}};
}

/// The subject as one function, with all of Spirit's layers inlined into it.
template <class Subject> struct Procedure {
  Subject subject;

  [[gnu::noinline, gnu::flatten]] bool match(const Token*& next, const Context& context) const {
    return run(subject, next, context);
  }
};
template <class Subject> constexpr Combinator<Procedure<Subject>> procedure(const Subject& subject) {
  return {{}, {subject}};
}

/// The subject, and then an action of the `TreeBuilder` on the tokens that it took.
template <auto Action, class Subject> struct Build {
  Subject subject;

  bool match(const Token*& next, const Context& context) const {
    const Token* first = next;
    if (!run(subject, next, context)) return false;
    (state_of(context).builder.*Action)(Match{first, next});
    return true;
  }
  std::string description() const { return x3::what(subject); }
};
template <auto Action, class Subject>
constexpr Combinator<Build<Action, Subject>> build(const Subject& subject) {
  return {{}, {subject}};
}

/// Takes nothing, and counts one level of nesting until the enclosing `nested` ends.
struct Deeper {
  [[noreturn]] static void refuse(const Token* found, Failure::Cause cause) {
    throw Failure{found, {}, cause};
  }

  bool match(const Token* next, const Context& context) const {
    ParserState& state = state_of(context);
    if (state.nesting++ > state.max_nesting) refuse(next, Failure::Cause::too_deep);
    if (rebound::stack_is_low()) refuse(next, Failure::Cause::out_of_stack);
    return true;
  }
};
inline constexpr Combinator<Deeper> deeper{};

/// The subject, one level deeper. Every cycle of rules passes through one of these.
template <class Subject> struct Nested {
  Subject subject;

  bool match(const Token*& next, const Context& context) const {
    const std::uint32_t outside = state_of(context).nesting;
    const bool matched = deeper.match(next, context) && run(subject, next, context);
    state_of(context).nesting = outside;
    return matched;
  }
};
template <class Subject> constexpr Combinator<Nested<Subject>> nested(const Subject& subject) {
  return {{}, {subject}};
}

/// Any number of items: in `{ ; }`, or each starting in the column of the first.
template <class Item> struct Block {
  Item item;

  bool match(const Token*& next, const Context& context) const {
    Layout& layout = state_of(context).layout;
    const Layout outside = layout;
    if (next->kind == TokenKind::open_brace) {
      match_braced(++next, context);
    } else if (layout.admits(*next)) {
      match_aligned(next, context);
    }
    layout = outside;
    return true;
  }

 private:
  /// Columns mean nothing in braces, except that an item ends before the next declaration: so an unclosed
  /// brace spoils only its own.
  void match_braced(const Token*& next, const Context& context) const {
    for (;;) {
      while (next->kind == TokenKind::semicolon) ++next;
      if (next->kind == TokenKind::close_brace) break;
      const std::uint32_t column = state_of(context).declaration_column;
      if (next->column <= column && looks_like_declaration(next)) reject(next, "`}`");
      state_of(context).layout = {column, next};
      if (!run(item, next, context)) reject(next, x3::what(item) + " or `}`");
      if (!(TokenKind::semicolon | TokenKind::close_brace).contains(next->kind)) reject(next, "`;` or `}`");
    }
    ++next;
  }

  /// The block ends at a token further left, or at one that cannot continue it, such as `)` or `in`.
  void match_aligned(const Token*& next, const Context& context) const {
    const std::uint32_t column = next->column;
    for (bool separated = true; next->column == column || (separated && next->column > column);) {
      state_of(context).layout = {column, next};
      if (!run(item, next, context)) {
        // In `case n of 0 -> a`, the 0 is a bad pattern and not the argument of an empty `case`.
        if (tokens::term_starts.contains(next->kind)) reject(next, x3::what(item));
        return;
      }
      for (separated = false; next->kind == TokenKind::semicolon && next->column >= column; ++next) {
        separated = true;
      }
    }
  }
};
template <class Item> constexpr Combinator<Block<Item>> block(const Item& item) { return {{}, {item}}; }

}  // namespace pi::detail

/// A failed `a > b` reports the description of b.
template <class Parser>
struct boost::spirit::x3::get_info<Parser, std::void_t<decltype(&Parser::description)>> {
  using result_type = std::string;
  std::string operator()(const Parser& parser) const { return parser.description(); }
};
