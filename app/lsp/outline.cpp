#include "app/lsp/outline.hpp"

#include <algorithm>
#include <rebound/stack.hpp>

#include "syntax/parse.hpp"

namespace pi::lsp {
namespace {

class Walk {
 public:
  Walk(const Namespace& globals, const Visitor& visitor) : globals_(globals), visitor_(visitor) {}

  void declaration(const named::Declaration& it) {
    rebound::check_stack();
    std::visit([this](const auto& form) { parts(form); }, it.form);
  }

 private:
  /// What a term binds goes out of scope with it.
  void term(const named::Expr* expr) {
    rebound::check_stack();
    if (!visitor_.enter(*expr, scope_)) return;
    const std::size_t outer = scope_.size();
    std::visit([this](const auto& form) { parts(form); }, expr->form);
    scope_.resize(outer);
  }

  void terms(std::initializer_list<const named::Expr*> all) {
    for (const named::Expr* expr : all) term(expr);
  }

  void bind(const Binder& binder) {
    if (binder.name.is_wildcard()) return;
    visitor_.bind(binder);
    scope_.push_back(binder);
  }

  void bind(const named::Pattern& pattern) {
    rebound::check_stack();
    const Namespace::Meaning* meaning = globals_.find(pattern.head.name);
    if (pattern.arguments().empty() && (meaning == nullptr || meaning->datatypes.empty())) bind(pattern.head);
    for (const named::Pattern& argument : pattern.arguments()) bind(argument);
  }

  void binding(const named::Expr* outside, const auto& bound, const named::Expr* inside) {
    if (outside != nullptr) term(outside);
    bind(bound);
    term(inside);
  }

  void telescope(std::span<const named::TelescopeEntry> entries) {
    for (const named::TelescopeEntry& entry : entries) {
      if (entry.is_equation) visitor_.enter({entry.binder.span, named::Name{entry.binder.name}}, scope_);
      if (!entry.binder.shares_type) term(entry.expr);
      if (!entry.is_equation) bind(entry.binder);
    }
  }

  void parts(const named::Apply& it) {
    term(it.head);
    for (const named::Argument& argument : it.arguments) term(argument.value);
  }

  void parts(const named::Lambda& it) {
    for (std::size_t i = 0; i < it.binders.size(); ++i) {
      if (!it.types.empty() && it.types[i] != nullptr && !it.binders[i].shares_type) term(it.types[i]);
      bind(it.binders[i]);
    }
    term(it.body);
  }

  void parts(const named::Case& it) {
    term(it.scrutinee);
    const std::size_t outer = scope_.size();
    for (const named::Branch& branch : it.branches) {
      bind(branch.pattern);
      term(branch.body);
      scope_.resize(outer);
    }
  }

  void parts(const named::Data& it) {
    telescope(it.parameters);
    const std::size_t outer = scope_.size();
    for (const named::Constructor& constructor : it.constructors) {
      telescope(constructor.fields);
      scope_.resize(outer);
    }
  }

  void parts(const named::Pi& it) {
    binding(it.binder.shares_type ? nullptr : it.domain, it.binder, it.codomain);
  }
  void parts(const named::Sigma& it) { binding(it.first, it.binder, it.second); }
  void parts(const named::Let& it) { binding(it.value, it.binder, it.body); }
  void parts(const named::LetPair& it) { binding(it.value, *it.pair, it.body); }
  void parts(const named::Pair& it) { terms({it.first, it.second}); }
  void parts(const named::Annotation& it) { terms({it.term, it.type}); }
  void parts(const named::Equality& it) { terms({it.left, it.right}); }
  void parts(const named::If& it) { terms({it.condition, it.then_branch, it.else_branch}); }
  void parts(const named::Subst& it) { terms({it.body, it.proof}); }
  void parts(const named::Contra& it) { term(it.proof); }
  void parts(const named::Signature& it) { term(it.type); }
  void parts(const named::Definition& it) { term(it.body); }
  void parts(const named::Fail& it) { declaration(*it.declaration); }
  void parts(const named::Labelled& it) { term(it.value); }
  void parts(const named::Blank&) {}
  void parts(const named::Name&) {}
  void parts(const named::Constant&) {}
  void parts(const named::Numeral&) {}
  void parts(const named::Elided&) {}
  void parts(const named::Broken&) {}

  const Namespace& globals_;
  const Visitor& visitor_;
  std::vector<Binder> scope_;
};

}  // namespace

Outline::Outline(std::shared_ptr<const Source> source, const Options& options)
    : source_(std::move(source)), lexed_(lex(*source_, symbols_)) {
  std::vector<Diagnostic> ignored;
  tree_ = parse_module(
      {source_, symbols_, arena_, ignored, default_max_nesting, options.dialect, options.default_dialect});
}

const Token* Outline::token_from(std::uint32_t offset) const {
  const auto begins_earlier = [&](const Token& token) { return token.span.begin < offset; };
  return &*std::partition_point(lexed_.tokens.begin(), lexed_.tokens.end() - 1, begins_earlier);
}

const Token* Outline::token_at(std::uint32_t offset, TokenSet kinds) const {
  const Token* next = token_from(offset);
  if (next->span.begin == offset && kinds.contains(next->kind)) return next;
  const bool fits =
      next != lexed_.tokens.data() && next[-1].span.end >= offset && kinds.contains(next[-1].kind);
  return fits ? next - 1 : nullptr;
}

bool Outline::is_on_one_line(Span span) const {
  return source_->text(span).find('\n') == std::string_view::npos;
}

const named::Declaration* declaration_at(const named::Module& tree, std::uint32_t offset) {
  const auto after = std::ranges::partition_point(
      tree.declarations, [&](const named::Declaration& it) { return it.span.begin <= offset; });
  return after == tree.declarations.begin() ? nullptr : &after[-1];
}

void walk(const named::Declaration& declaration, const Namespace& globals, const Visitor& visitor) {
  Walk(globals, visitor).declaration(declaration);
}

}  // namespace pi::lsp
