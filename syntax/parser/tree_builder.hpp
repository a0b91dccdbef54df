// What the grammar does with what it matches.
#pragma once

#include <algorithm>
#include <span>

#include "syntax/lexer.hpp"
#include "syntax/parser/part_stack.hpp"

namespace pi::detail {

/// The tokens that a rule has matched: at least one.
struct Match {
  const Token* first;
  const Token* stop;

  Span span() const { return {first->span.begin, stop[-1].span.end}; }
};

/// Builds the tree from the leaves up. Finished parts wait on stacks; each action takes the parts that lie
/// within its match, and leaves the node that they make. The action for a suffix, such as the arguments of
/// an application, takes the one part before its match as well.
class TreeBuilder {
 public:
  TreeBuilder(const Source& source, const Lexed& lexed, Arena& arena);

  // Terms
  void name(Match match) { push(match.first->span, named::Name{match.first->name}); }
  void unit(Match match);
  void numeral(Match match);
  void constant(Match match);
  void blank(Match match) { push(match.span(), named::Blank{}); }
  void labelled(Match match);
  void function_type(Match match);
  /// Counts a bracket in with the last term.
  void widen(Match match) {
    Span& span = operands_.top().span;
    span = {std::min(span.begin, match.span().begin), match.span().end};
  }
  void square_argument(Match match);
  void application(Match suffix) {
    const std::span arguments = arena_.transform(operands_.pop_within(suffix.span()), [](const Operand& it) {
      return named::Argument{it.expr, it.brackets};
    });
    Operand& head = operands_.top();
    head.span.end = suffix.span().end;
    head.expr = arena_.emplace<named::Expr>(head.span, named::Apply{head.expr, arguments});
  }
  void equality(Match suffix);
  void arrows(Match suffix);
  void products(Match suffix);
  void annotation(Match suffix);
  void pair(Match suffix);
  void square_arrow(Match suffix);
  void pi_or_annotation(Match match);
  void sigma(Match match);
  void lambda(Match match);
  void binding(Match match);
  void lets(Match match);
  void if_(Match match);
  void branch(Match match);
  void case_(Match match);
  void subst(Match match);
  void contra(Match match);

  // Binders and patterns
  void binder(Match match) { binders_.push({match.first->name, match.span()}); }
  void square_binder(Match match);
  void name_pattern(Match match) { patterns_.push({match.span(), {match.first->name, match.span()}}); }
  void unit_pattern(Match match);
  void numeral_pattern(Match match);
  void constructor_pattern(Match suffix);
  void pair_pattern(Match match);  ///< of one pattern in parentheses, or two
  void square_pattern(Match match);

  // Declarations
  void group(Match match);  ///< an entry for each of its binders
  void field(Match match);
  void equation(Match match);
  void constructor(Match match);
  void data(Match match);
  void signature_or_definition(Match match);
  void fail(Match match);

  const named::Expr* take_term() { return operands_.pop().expr; }
  const named::Declaration& take_declaration() const { return declaration_; }

  /// Forgets the parts of a declaration that did not parse.
  void clear();

  /// The comment lines that end on the line above `token`.
  Span comment_above(const Token& token) const;

 private:
  struct Operand {
    const named::Expr* expr;
    Span span;  ///< with the brackets around it
    Brackets brackets;
  };

  /// `let pattern = value in`
  struct Binding {
    Span span;
    named::Pattern pattern;
    const named::Expr* value;
  };

  template <class Form> [[gnu::always_inline]] void push(Span span, const Form& form) {
    operands_.push({arena_.emplace<named::Expr>(span, form), span, Brackets::none});
  }
  template <class Form> void join_last_two(Span suffix);
  template <class Form> void join_to_the_right(Span suffix);
  void declare(Match match, const Binder& name, const decltype(named::Declaration::form)& form);

  const Source& source_;
  const Token* first_token_;
  std::span<const Span> comments_;
  Arena& arena_;

  PartStack<Operand> operands_{arena_};
  PartStack<Binder> binders_{arena_};
  PartStack<named::Pattern> patterns_{arena_};
  PartStack<Binding> bindings_{arena_};
  PartStack<named::Branch> branches_{arena_};
  PartStack<named::TelescopeEntry> entries_{arena_};
  PartStack<named::Constructor> constructors_{arena_};
  named::Declaration declaration_{};
};

}  // namespace pi::detail
