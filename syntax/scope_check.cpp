#include "syntax/scope_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <rebound/substitute.hpp>

#include "syntax/slips/foreign_words.hpp"
#include "syntax/spelling.hpp"

namespace pi {
namespace {

/// `owner` is the definition whose result `expr` is, once that has all its arguments; otherwise null.
Term<N> resolve_result_in(ScopeCheck& scope, Names<N> names, const named::Expr& expr, const Global* owner);
constexpr auto resolve_result = rebound::generic<resolve_result_in>;

/// `shared` is the type of the entry before, if the first entry has that too.
Telescope<N> resolve_telescope_in(ScopeCheck& scope, Names<N> names,
                                  std::span<const named::TelescopeEntry> entries, const Term<N>* shared);
constexpr auto resolve_telescope = rebound::generic<resolve_telescope_in>;

/// A function type whose domain has been resolved: in `(x y : A) -> B`, the `A` of `y` does not see `x`.
Term<N> resolve_pi_in(ScopeCheck& scope, Names<N> names, const named::Pi& pi, Span span, Term<N>&& domain);
constexpr auto resolve_pi = rebound::generic<resolve_pi_in>;

Diagnostic& report(ScopeCheck& scope, Code code, Span span, std::string message) {
  return scope.diagnostics.emplace_back(
      Diagnostic{.code = code, .location = {scope.source, span}, .message = std::move(message)});
}

[[gnu::noinline]] void report_unknown(ScopeCheck& scope, Names<N> names, Symbol name, Span span) {
  constexpr std::size_t most_suggestions = 20;  // each one reads every name in scope
  if (name.text() == "refl") {
    report(scope, Code::old_spelling, span, "`refl` is the 2014 spelling").hints = {"write `Refl`"};
    return;
  }
  std::string message = fmt::format("`{}` is not in scope", name.text());
  const std::string_view advice = slips::advice_for_name(name.text());
  // A habit shows many times, as in `Set -> Set`, and is one thing to learn.
  const auto recent = std::span(scope.diagnostics).last(std::min(scope.diagnostics.size(), most_suggestions));
  if (!advice.empty() && std::ranges::find(recent, message, &Diagnostic::message) != recent.end()) return;
  Diagnostic& error = report(scope, Code::unknown_name, span, std::move(message));
  if (scope.declaring != nullptr && scope.declaring->name == name) {
    error.hints = {
        fmt::format("a recursive definition needs a signature, `{} : ...`, above it", name.text())};
    return;
  }
  if (!advice.empty()) {
    error.hints.emplace_back(advice);
    return;
  }
  if (!scope.suggests_names || scope.diagnostics.size() > most_suggestions) return;
  NearestName nearest(name.text());
  names.for_each([&](Symbol local) { nearest.consider(local.text()); });
  for (const auto& [global, meaning] : scope.globals->all()) nearest.consider(global.text());
  for (const char* keyword : {"Type", "Refl", "TRUSTME", "PRINTME"}) nearest.consider(keyword);
  if (!nearest.best().empty()) error.hints = {fmt::format("did you mean `{}`?", nearest.best())};
}

[[gnu::noinline]] void report_ambiguous(ScopeCheck& scope, const Namespace::Meaning& meaning, Span span) {
  if (std::ranges::find(scope.uses, meaning.global) != scope.uses.end()) return;
  Diagnostic& warning = report(
      scope, Code::ambiguous_name, span,
      fmt::format("both {} and {} define `{}`; this is the one imported last", meaning.rival->module.text(),
                  meaning.global->module.text(), meaning.global->name.text()));
  warning.severity = Severity::warning;
  warning.labels = {{meaning.global->location, "the one used"}};
}

[[gnu::noinline]] void report_arity(ScopeCheck& scope, Span span) {
  report(scope, Code::size_limit, span,
         fmt::format("more than {} arguments or variables in one list", max_arity))
      .severity = Severity::limit;
}

void limit_arity(ScopeCheck& scope, std::size_t count, Span span) {
  if (count > max_arity) [[unlikely]]
    report_arity(scope, span);
}

Brackets noted(ScopeCheck& scope, Brackets brackets) {
  scope.saw_brackets |= brackets == Brackets::square;
  return brackets;
}

Pattern constant_pattern(Symbol name, Span span) {
  return {.kind = Pattern::Kind::flat,
          .variables = 0,
          .shape = {.name = name},
          .head = {name, span},
          .span = span};
}

[[gnu::noinline]] void make_numeral_pattern(ScopeCheck& scope, const named::Pattern& written,
                                            Pattern& pattern) {
  constexpr std::uint64_t largest = 10'000;
  if (*written.numeral > largest) {
    report(scope, Code::size_limit, written.span,
           fmt::format("a numeral in a pattern is at most {}", largest))
        .severity = Severity::limit;
  }
  pattern = constant_pattern(known::zero, written.span);
  for (std::uint64_t i = 0; i < std::min(*written.numeral, largest); ++i) {
    Pattern successor = constant_pattern(known::succ, written.span);
    successor.kind = Pattern::Kind::nested;
    successor.shape.brackets.push_back(Brackets::none);
    successor.arguments.push_back(std::move(pattern));
    pattern = std::move(successor);
  }
  pattern.head.brackets = written.head.brackets;
}

/// The names of a pattern's variables, from left to right.
using PatternNames = boost::container::small_vector<Symbol, 6>;

[[gnu::noinline]] void report_no_constructor(ScopeCheck& scope, Names<N> names, const Binder& head) {
  if (scope.globals->find(head.name) == nullptr && !names.find(head.name))
    return report_unknown(scope, names, head.name, head.span);
  report(scope, Code::wrong_constructor, head.span,
         fmt::format("`{}` is not a constructor, so it takes no arguments in a pattern", head.name.text()));
}

void resolve_arguments(ScopeCheck& scope, Names<N> names, const named::Pattern& written, Pattern& pattern,
                       PatternNames& bound);

/// Fills in a new `pattern`, which is too large to be moved into its place.
[[gnu::always_inline]] inline void resolve_pattern(ScopeCheck& scope, Names<N> names,
                                                   const named::Pattern& written, Pattern& pattern,
                                                   PatternNames& bound) {
  if (written.numeral != nullptr) return make_numeral_pattern(scope, written, pattern);
  const Symbol name = written.head.name;
  const Namespace::Meaning* meaning = name.is_wildcard() ? nullptr : scope.globals->find(name);
  const bool is_constructor = written.is_pair || (meaning != nullptr && !meaning->datatypes.empty());
  pattern.head = written.head;
  pattern.span = written.span;
  noted(scope, written.head.brackets);
  if (!is_constructor && written.arguments().empty()) return bound.push_back(name);
  if (!is_constructor) report_no_constructor(scope, names, written.head);
  pattern.kind = Pattern::Kind::flat;
  pattern.variables = 0;
  pattern.shape.name = name;
  pattern.shape.notation = written.is_pair ? Notation::pair : Notation::plain;
  if (!written.arguments().empty()) resolve_arguments(scope, names, written, pattern, bound);
}

[[gnu::noinline, gnu::flatten]] void resolve_arguments(ScopeCheck& scope, Names<N> names,
                                                       const named::Pattern& written, Pattern& pattern,
                                                       PatternNames& bound) {
  rebound::check_stack();
  limit_arity(scope, written.arguments().size(), written.span);
  pattern.arguments.reserve(written.arguments().size());
  pattern.shape.brackets.reserve(written.arguments().size());
  for (const named::Pattern& argument : written.arguments()) {
    pattern.shape.brackets.push_back(argument.head.brackets);
    Pattern& resolved = pattern.arguments.emplace_back();
    resolve_pattern(scope, names, argument, resolved, bound);
    pattern.variables += resolved.variables;
    if (!resolved.is_variable()) pattern.kind = Pattern::Kind::nested;
  }
}

/// Resolves the forms of one expression.
template <class N> struct Resolver {
  ScopeCheck& scope;
  Names<N> names;
  Span span;
  const Global* owner;

  /// Most terms are names and applications, which need no dispatch.
  [[gnu::always_inline]] Term<N> part(const named::Expr* expr) const {
    const auto* name = std::get_if<named::Name>(&expr->form);
    if (name != nullptr) return lone_name(name->name, expr->span);
    const auto* call = std::get_if<named::Apply>(&expr->form);
    return call != nullptr ? Resolver{scope, names, expr->span, nullptr}(*call)
                           : resolve_result(scope, names, *expr, nullptr);
  }

  [[gnu::always_inline]] Term<N> lone_name(Symbol name, Span name_span) const {
    if (auto local = names.find(name)) return {Var<N>{*local}, name_span};
    return lone_global(name, name_span);
  }

  [[gnu::noinline, gnu::flatten]] Term<N> lone_global(Symbol name, Span name_span) const {
    return Resolver{scope, names, name_span, nullptr}.apply_nonlocal(name, name_span, {});
  }

  /// `body` under one more variable.
  Term<S<N>> under(const Binder& binder, const named::Expr& body, const Global* body_owner) const {
    noted(scope, binder.brackets);
    return names.with(binder.name,
                      [&](auto inner) { return resolve_result(scope, inner, body, body_owner); });
  }

  /// `body` under the variables of a lambda.
  auto under(Parameters&& parameters, std::span<const Binder> binders, const named::Expr& body,
             const Global* body_owner) const {
    return rebound::PatternBind<Language, Parameters, N>::bind(std::move(parameters), [&](auto size) {
      return names.with(
          size, [&](std::uint32_t i) { return binders[i].name; },
          [&](auto inner) { return resolve_result(scope, inner, body, body_owner); });
    });
  }

  [[gnu::always_inline]] Branch<N> branch(const named::Pattern& written, const named::Expr* body) const {
    PatternNames bound;
    const auto pattern = [&]() __attribute__((always_inline)) {
      Pattern result;
      resolve_pattern(scope, names, written, result, bound);
      return result;
    };
    return Branch<N>::bind(pattern(), [&](auto size) {
      return names.with(
          size, [&](std::uint32_t i) { return bound[i]; },
          [&](auto inner) { return resolve_result(scope, inner, *body, owner); });
    });
  }

  /// Lets a vector make a branch where it is to stay. To move one takes as long as to resolve it.
  struct BranchInPlace {
    const Resolver& resolver;
    const named::Branch& written;

    [[gnu::always_inline]] operator Branch<N>() const {
      return resolver.branch(written.pattern, written.body);
    }
  };

  /// For a constructor without fields.
  Branch<N> branch_for(Symbol constructor, const named::Expr* body) const {
    return Branch<N>::bind(constant_pattern(constructor, body->span), rebound::size_of<Z>,
                           resolve_result(scope, names, *body, owner));
  }

  [[gnu::always_inline]] static Shape shape(Symbol name, const Global* datatype,
                                            const Arguments<N>& arguments) {
    const auto brackets = std::views::transform(arguments, &Argument<N>::brackets);
    return {name, datatype, {brackets.begin(), brackets.end()}};
  }

  [[gnu::always_inline]] Term<N> apply(Term<N> head, Arguments<N>&& arguments) const {
    if (arguments.empty()) return head;
    return {Apply<N>{std::move(head), std::move(arguments)}, span};
  }

  [[gnu::always_inline]] Term<N> apply_global(const Global& global, Span name_span,
                                              Arguments<N>&& arguments) const {
    if (scope.uses.empty() || scope.uses.back() != &global) scope.uses.push_back(&global);
    if (global.kind == Global::Kind::value) return apply({Ref<N>{&global}, name_span}, std::move(arguments));
    return {Data<N>{&global, shape(global.name, &global, arguments), std::move(arguments), {name_span}},
            span};
  }

  [[gnu::always_inline]] Term<N> apply_name(Symbol name, Span name_span, Arguments<N>&& arguments) const {
    if (auto local = names.find(name)) return apply({Var<N>{*local}, name_span}, std::move(arguments));
    return apply_nonlocal(name, name_span, std::move(arguments));
  }

  [[gnu::always_inline]] Term<N> apply_nonlocal(Symbol name, Span name_span, Arguments<N>&& arguments) const {
    if (scope.declaring_is_visible && scope.declaring->name == name) {
      return apply_global(*scope.declaring, name_span, std::move(arguments));
    }
    const Namespace::Meaning* meaning = scope.globals->find(name);
    if (meaning == nullptr) {
      report_unknown(scope, names, name, name_span);
      return apply({Gap<N>{name}, name_span}, std::move(arguments));
    }
    if (meaning->is_constructor()) {
      return {Construct<N>{shape(name, scope.globals->only_datatype(*meaning), arguments),
                           std::move(arguments),
                           {name_span}},
              span};
    }
    if (meaning->rival != nullptr) report_ambiguous(scope, *meaning, name_span);
    return apply_global(*meaning->global, name_span, std::move(arguments));
  }

  /// Adds the arguments of `(f a) b` in order, and returns `f`.
  [[gnu::always_inline]] const named::Expr* spine(const named::Apply& written,
                                                  Arguments<N>& arguments) const {
    const auto* inner = std::get_if<named::Apply>(&written.head->form);
    const named::Expr* head = inner == nullptr ? written.head : inner_spine(*inner, arguments);
    for (const named::Argument& argument : written.arguments) {
      arguments.push_back({part(argument.value), noted(scope, argument.brackets)});
    }
    return head;
  }

  [[gnu::noinline]] const named::Expr* inner_spine(const named::Apply& written,
                                                   Arguments<N>& arguments) const {
    rebound::check_stack();
    return spine(written, arguments);
  }

  Term<N> operator()(const named::Name& it) const { return lone_name(it.name, span); }

  Term<N> operator()(const named::Constant& it) const {
    return {Constant<N>{it.keyword, {it.keyword == Keyword::type ? scope.universe : nullptr}}, span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::Numeral& it) const {
    return {Numeral<N>{it.value, {scope.globals->only_datatype(it.value == 0 ? known::zero : known::succ)}},
            span};
  }

  [[gnu::noinline, gnu::flatten]] Term<N> operator()(const named::Apply& it) const {
    rebound::check_stack();
    Arguments<N> arguments;
    arguments.reserve(it.arguments.size());
    const named::Expr* head = spine(it, arguments);
    limit_arity(scope, arguments.size(), span);
    const auto* name = std::get_if<named::Name>(&head->form);
    return name == nullptr ? apply(part(head), std::move(arguments))
                           : apply_name(name->name, head->span, std::move(arguments));
  }

  Term<N> operator()(const named::Lambda& it) const { return lambda(it, nullptr); }

  [[gnu::noinline, gnu::flatten]] Term<N> lambda(const named::Lambda& outermost,
                                                 const Global* definition) const {
    Parameters parameters{{outermost.binders.begin(), outermost.binders.end()}};
    const named::Expr* body = nullptr;
    std::vector<const named::Expr*> types;
    for (const auto* it = &outermost; it != nullptr; it = std::get_if<named::Lambda>(&body->form)) {
      if (!it->types.empty()) {
        if (it != &outermost) types.resize(parameters.size());
        types.insert(types.end(), it->types.begin(), it->types.end());
      }
      if (it != &outermost)
        parameters.binders.insert(parameters.binders.end(), it->binders.begin(), it->binders.end());
      body = it->body;
    }
    for (const Binder& binder : parameters.binders) noted(scope, binder.brackets);
    limit_arity(scope, parameters.size(), span);
    const std::span<const Binder> binders(parameters.binders.data(), parameters.size());
    // The binders stay where they are when their sequence moves.
    if (!types.empty()) return annotated_lambda(std::move(parameters), binders, types, *body, definition);
    return {Lambda<N>{under(std::move(parameters), binders, *body, definition), {definition}}, span};
  }

  /// Each type goes in front of the body, where it sees only the variables before its own group.
  [[gnu::noinline]] Term<N> annotated_lambda(Parameters parameters, std::span<const Binder> binders,
                                             std::span<const named::Expr* const> types,
                                             const named::Expr& body, const Global* definition) const {
    const auto make_body = [&]<class P>(rebound::Size<P> size) {
      using Inner = Plus<P, N>;
      const auto seeing = [&](std::size_t visible, const named::Expr& expr, const Global* result_of) {
        return names.with(
            size, [&](std::uint32_t i) { return i < visible ? binders[i].name : Symbol(); },
            [&](auto inner) { return resolve_result(scope, inner, expr, result_of); });
      };
      Term<Inner> result = seeing(binders.size(), body, definition);
      for (auto i = static_cast<std::uint32_t>(types.size()); i-- > 0;) {
        if (types[i] == nullptr) continue;
        std::size_t first = i;
        while (binders[first].shares_type) --first;
        const Term<Inner> variable(Var<Inner>{rebound::bound_variable<N>(size, i)}, binders[i].span);
        result = {Ascribed<Inner>{variable, seeing(first, *types[i], nullptr), std::move(result)}, body.span};
      }
      return result;
    };
    return {Lambda<N>{rebound::PatternBind<Language, Parameters, N>::bind(std::move(parameters), make_body),
                      {definition}},
            span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::Pi& it) const {
    return resolve_pi(scope, names, it, span, part(it.domain));
  }

  [[gnu::noinline]] Term<N> operator()(const named::Sigma& it) const {
    Arguments<N> arguments{{part(it.first), Brackets::none}};
    Lambda<N> family{under(Parameters{{it.binder}}, {&it.binder, 1}, *it.second, nullptr), {}};
    arguments.push_back({{std::move(family), it.second->span}, Brackets::none});
    return apply_global(*scope.globals->find(known::sigma)->global, {span.begin, span.begin},
                        std::move(arguments));
  }

  [[gnu::noinline]] Term<N> operator()(const named::Pair& it) const {
    Arguments<N> arguments{{part(it.first), Brackets::none}, {part(it.second), Brackets::none}};
    Shape pair = shape(known::prod, nullptr, arguments);
    pair.notation = Notation::pair;
    return {Construct<N>{std::move(pair), std::move(arguments), {}}, span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::Annotation& it) const {
    return {Annotation<N>{part(it.term), part(it.type)}, span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::Equality& it) const {
    return {Equality<N>{part(it.left), part(it.right)}, span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::Let& it) const {
    return {Let<N>{part(it.value), {Parameter{it.binder}, under(it.binder, *it.body, owner)}}, span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::LetPair& it) const {
    Case<N> result{part(it.value), {}, {Notation::pair}, {owner}};
    result.branches.push_back(branch(*it.pair, it.body));
    return {std::move(result), span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::If& it) const {
    Case<N> result{part(it.condition), {}, {Notation::conditional}, {owner}};
    result.branches.reserve(2);
    result.branches.push_back(branch_for(known::true_, it.then_branch));
    result.branches.push_back(branch_for(known::false_, it.else_branch));
    return {std::move(result), span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::Case& it) const {
    Term<N> scrutinee = part(it.scrutinee);
    Sequence<Branch<N>> branches;
    branches.reserve(it.branches.size());
    for (const named::Branch& written : it.branches) branches.emplace_back(BranchInPlace{*this, written});
    return {Case<N>{std::move(scrutinee), std::move(branches), {Notation::plain}, {owner}}, span};
  }

  [[gnu::noinline]] Term<N> operator()(const named::Subst& it) const {
    return {Subst<N>{part(it.body), part(it.proof)}, span};
  }
  [[gnu::noinline]] Term<N> operator()(const named::Contra& it) const {
    return {Contra<N>{part(it.proof)}, span};
  }
  Term<N> operator()(const named::Blank&) const { return {Meta<N>{}, span}; }
  [[gnu::noinline]] Term<N> operator()(const named::Labelled& it) const {
    return {Labelled<N>{it.label.name, {it.label.span}, part(it.value)}, span};
  }
  Term<N> operator()(const named::Elided&) const { return {Gap<N>{}, span}; }
};

[[gnu::noinline]] Term<N> resolve_result_in(ScopeCheck& scope, Names<N> names, const named::Expr& expr,
                                            const Global* owner) {
  rebound::check_stack();
  const Resolver<N> resolver{scope, names, expr.span, owner};
  // A switch, where std::visit would call through a table.
  return boost::mp11::mp_with_index<std::variant_size_v<decltype(expr.form)>>(
      expr.form.index(), [&](auto form) { return resolver(*std::get_if<form>(&expr.form)); });
}

[[gnu::noinline]] Term<N> resolve_pi_in(ScopeCheck& scope, Names<N> names, const named::Pi& pi, Span span,
                                        Term<N>&& domain) {
  rebound::check_stack();
  noted(scope, pi.binder.brackets);
  Term<S<N>> codomain = names.with(pi.binder.name, [&](Names<S<N>> inner) {
    const auto* next = std::get_if<named::Pi>(&pi.codomain->form);
    if (next == nullptr || !next->binder.shares_type)
      return resolve_result(scope, inner, *pi.codomain, nullptr);
    return resolve_pi(scope, inner, *next, pi.codomain->span, rebound::shift(domain));
  });
  return {Pi<N>{std::move(domain),
                {Parameter{{pi.binder.name, pi.binder.span, pi.binder.brackets}}, std::move(codomain)}},
          span};
}

Term<N> resolve_right_side(ScopeCheck& scope, Names<N> names, const named::Expr& expr) {
  const auto* function = std::get_if<named::Lambda>(&expr.form);
  if (function == nullptr) return resolve(scope, names, expr);
  return Resolver<N>{scope, names, expr.span, nullptr}.lambda(*function, scope.declaring);
}

Term<N> resolve_constrained(ScopeCheck& scope, Names<N> names, const Binder& left) {
  if (const auto local = names.find(left.name)) return {Var<N>{*local}, left.span};
  report(
      scope, Code::bad_equation, left.span,
      fmt::format("the left side of an equation must be a parameter or an earlier field, and `{}` is neither",
                  left.name.text()));
  return {Gap<N>{left.name}, left.span};
}

Telescope<N> resolve_telescope_in(ScopeCheck& scope, Names<N> names,
                                  std::span<const named::TelescopeEntry> entries, const Term<N>* shared) {
  rebound::check_stack();
  if (entries.empty()) return TelescopeSyntax::End<N>{};
  const named::TelescopeEntry& entry = entries.front();
  if (entry.is_equation) {
    return {TelescopeSyntax::Equate<N>{resolve_constrained(scope, names, entry.binder),
                                       resolve(scope, names, *entry.expr),
                                       resolve_telescope(scope, names, entries.subspan(1), nullptr)},
            entry.span};
  }
  noted(scope, entry.binder.brackets);
  const Term<N> type = shared != nullptr ? *shared : resolve(scope, names, *entry.expr);
  const auto rest = [&](Names<S<N>> inner) {
    if (entries.size() == 1 || !entries[1].binder.shares_type)
      return resolve_telescope(scope, inner, entries.subspan(1), nullptr);
    const Term<S<N>> same = rebound::shift(type);
    return resolve_telescope(scope, inner, entries.subspan(1), &same);
  };
  const Binder binder{entry.binder.name, entry.binder.span, entry.binder.brackets};
  return {TelescopeSyntax::Declare<N>{type, {rebound::Named<Binder>{binder}, names.with(binder.name, rest)}},
          entry.span};
}

}  // namespace

Term<N> resolve_in(ScopeCheck& scope, Names<N> names, const named::Expr& expr) {
  return resolve_result_in(scope, names, expr, nullptr);
}

Term<Z> resolve_definition(ScopeCheck& scope, const named::Expr& body) {
  return rebound::generic<resolve_right_side>(scope, scope.locals.empty(), body);
}

DataBody resolve_data(ScopeCheck& scope, const named::Data& data) {
  const Names<Z> no_names = scope.locals.empty();
  Telescope<Z> telescope = resolve_telescope(scope, no_names, data.parameters, nullptr);
  std::vector<Binder> declared = rebound::declared_names(telescope);
  const std::span<const Binder> binders = declared;  // which stay where they are when the vector moves
  return DataBody::bind({std::move(telescope), {std::move(declared)}}, [&](auto size) {
    const auto constructors = [&]<class Inner>(Names<Inner> names) {
      ConstructorFields<Inner> fields;
      fields.telescopes.reserve(data.constructors.size());
      for (const named::Constructor& constructor : data.constructors) {
        limit_arity(scope, constructor.fields.size(), constructor.name.span);
        fields.telescopes.push_back(resolve_telescope(scope, names, constructor.fields, nullptr));
      }
      return fields;
    };
    return no_names.with(size, [&](std::uint32_t i) { return binders[i].name; }, constructors);
  });
}

}  // namespace pi
