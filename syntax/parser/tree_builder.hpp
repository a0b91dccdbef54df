// What the grammar does with what it matches.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "syntax/lexer.hpp"
#include "syntax/named.hpp"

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
  TreeBuilder(const Source& source, std::span<const Span> comments, named::Arena& arena);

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
    Span& span = operands_.back().span;
    span = {std::min(span.begin, match.span().begin), match.span().end};
  }
  void square_argument(Match match);
  void application(Match suffix);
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
  void binder(Match match) { binders_.push_back({match.first->name, match.span()}); }
  void square_binder(Match match);
  void name_pattern(Match match);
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

  const named::Expr* take_term();
  named::Declaration take_declaration() const { return declaration_; }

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

  template <class Form> [[gnu::flatten]] void push(Span span, const Form& form) {
    const Operand operand{arena_.emplace<named::Expr>(span, form), span, Brackets::none};
    operands_.push_back(operand);
  }
  template <class Form> void join_last_two(Span suffix);
  template <class Form> void join_to_the_right(Span suffix);
  template <class Part> std::span<const Part> take_within(std::vector<Part>& parts, Span span);
  void declare(Match match, const Binder& name, const decltype(named::Declaration::form)& form);

  const Source& source_;
  std::span<const Span> comments_;
  named::Arena& arena_;

  std::vector<Operand> operands_;
  std::vector<Binder> binders_;
  std::vector<named::Pattern> patterns_;
  std::vector<Binding> bindings_;
  std::vector<named::Branch> branches_;
  std::vector<named::TelescopeEntry> entries_;
  std::vector<named::Constructor> constructors_;
  named::Declaration declaration_{};
};

}  // namespace pi::detail
