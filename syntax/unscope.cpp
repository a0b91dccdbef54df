#include "syntax/unscope.hpp"

#include <fmt/core.h>

#include <boost/unordered/unordered_flat_set.hpp>
#include <rebound/free_variables.hpp>

#include "syntax/print.hpp"

namespace pi {
namespace {

using rebound::abstract::P;

struct Unscoping {
  const PrintOptions& options;
  std::size_t nodes_left;
  Arena& arena;
  boost::unordered_flat_set<Symbol> reserved;  ///< names of globals, which no bound variable may take
  bool reserved_more = false;
  rebound::OccurrenceCache<Language> occurrences;

  /// Notes that `name` was hidden by a variable, so that another pass can rename that.
  void reserve(Symbol name) { reserved_more |= reserved.insert(name).second; }
};

const named::Expr* unscope_in(Unscoping& state, Names<N> names, TermView<N> term);
constexpr auto unscope = rebound::generic<unscope_in>;

/// A body, and the binders above it under the names that it uses.
struct Opened {
  std::vector<Binder> binders;
  const named::Expr* body;
};

Opened name_binders_in(Unscoping& state, Names<N> names, rebound::Size<P> size, std::vector<Binder> binders,
                       TermView<Plus<P, N>> body) {
  boost::unordered_flat_set<Symbol> taken;
  const auto is_free_for = [&](Symbol name) {
    const auto* meaning = state.options.globals.find(name);
    if (taken.contains(name) || state.reserved.contains(name)) return false;
    if (meaning != nullptr && !meaning->datatypes.empty()) return false;  // a pattern would misread it
    const auto outer = names.find(name);
    return !outer || !state.occurrences.occurs(outer->shifted(size), body);
  };
  for (std::uint32_t i = size.count(); i-- > 0;) {
    Symbol& name = binders[i].name;
    binders[i].shares_type = false;
    if (name.is_wildcard() && !state.occurrences.occurs(rebound::bound_variable<N>(size, i), body)) continue;
    const std::string stem(name.is_wildcard() ? "x" : name.text());
    name = state.options.symbols.intern(stem);
    for (int suffix = 1; !is_free_for(name); ++suffix) {
      name = state.options.symbols.intern(fmt::format("{}{}", stem, suffix));
    }
    taken.insert(name);
  }
  const named::Expr* written = names.with(
      size, [&](std::uint32_t i) { return binders[i].name; },
      [&](auto inner) { return unscope(state, inner, body); });
  return {std::move(binders), written};
}
constexpr auto name_binders = rebound::generic<name_binders_in>;

named::Pattern unscope_pattern(Arena& arena, const Pattern& pattern, const Binder*& next_variable) {
  rebound::check_stack();
  if (pattern.is_variable()) return {.head = *next_variable++};
  std::vector<named::Pattern> arguments;
  arguments.reserve(pattern.arguments.size());
  for (const Pattern& argument : pattern.arguments) {
    arguments.push_back(unscope_pattern(arena, argument, next_variable));
  }
  return {.head = pattern.head,
          .first_argument = arena.copy<named::Pattern>(arguments).data(),
          .argument_count = static_cast<std::uint32_t>(arguments.size()),
          .is_pair = pattern.shape.notation == Notation::pair};
}

using Form = decltype(named::Expr::form);

/// Names the forms of one term.
template <class N> struct Namer {
  Unscoping& state;
  Names<N> names;

  const named::Expr* part(TermView<N> term) const { return unscope(state, names, term); }

  Opened under(const Bind<N>& bind) const {
    return name_binders(state, names, rebound::size_of<S<Z>>, std::vector{bind.pattern().binder},
                        bind.body());
  }

  template <class Bound> Opened under(const Bound& bind, std::span<const Binder> binders) const {
    return bind.open([&](auto size, const auto& body) {
      return name_binders(state, names, size, std::vector(binders.begin(), binders.end()), body);
    });
  }

  Symbol global_name(const Global& global) const {
    const auto* meaning = state.options.globals.find(global.name);
    const bool is_hidden_locally = names.find(global.name).has_value();
    if (is_hidden_locally) state.reserve(global.name);
    if (!is_hidden_locally && (meaning == nullptr || meaning->global == &global)) return global.name;
    if (meaning != nullptr && meaning->global != &global && meaning->global != nullptr &&
        meaning->global->module == global.module) {
      const Position at = global.location.source->position(global.location.span.begin);
      return state.options.symbols.intern(fmt::format("{}@{}", global.name.text(), at.line));
    }
    return state.options.symbols.intern(fmt::format("{}.{}", global.module.text(), global.name.text()));
  }

  /// An inferred argument is shown if it holds the place of one that was given after it.
  bool is_hidden(const Argument<N>* argument, const Arguments<N>& all) const {
    if (state.options.supplied == Supplied::shown || argument->brackets != Brackets::square) return false;
    const Argument<N>* end = all.data() + all.size();
    while (argument != end && argument->brackets == Brackets::square) ++argument;
    return argument == end || argument->brackets == Brackets::none;
  }

  Form apply(const named::Expr* head, const Arguments<N>& arguments) const {
    if (arguments.empty()) return head->form;
    std::vector<named::Argument> written;
    if (const auto* inner = std::get_if<named::Apply>(&head->form)) {
      written.assign(inner->arguments.begin(), inner->arguments.end());
      head = inner->head;
    }
    for (const Argument<N>& argument : arguments) {
      if (is_hidden(&argument, arguments)) continue;
      const bool is_last_shown = state.nodes_left == 0;
      written.push_back(
          {part(argument.term), argument.brackets == Brackets::none ? Brackets::none : Brackets::square});
      if (is_last_shown) break;
    }
    if (written.empty()) return head->form;
    return named::Apply{head, state.arena.copy<named::Argument>(written)};
  }

  Form apply(Symbol head, const Arguments<N>& arguments) const {
    return apply(state.arena.make(named::Expr{{}, named::Name{head}}), arguments);
  }

  Form operator()(const Var<N>& it) const { return named::Name{names[it.index]}; }
  Form operator()(const Ref<N>& it) const { return named::Name{global_name(*it.global)}; }
  Form operator()(const Constant<N>& it) const { return named::Constant{it.keyword}; }
  Form operator()(const Numeral<N>& it) const { return named::Numeral{it.value}; }
  Form operator()(const Apply<N>& it) const { return apply(part(it.head), it.arguments); }
  Form operator()(const Annotation<N>& it) const {
    const bool is_inferred = it.type.note() == Span();  // what is inferred has no place in the source
    if (is_inferred && state.options.supplied == Supplied::hidden) return part(it.term)->form;
    return named::Annotation{part(it.term), part(it.type)};
  }
  Form operator()(const Labelled<N>& it) const { return named::Labelled{{it.label}, part(it.value)}; }
  Form operator()(const Ascribed<N>& it) const { return part(it.body)->form; }
  Form operator()(const Meta<N>& it) const {
    if (it.variable == nullptr) return named::Blank{};
    if (it.variable->solution) return part(solution_of(it))->form;
    const Symbol name = it.variable->name;
    return named::Name{
        state.options.symbols.intern(fmt::format("?{}", name.is_wildcard() ? "" : name.text()))};
  }
  Form operator()(const Equality<N>& it) const { return named::Equality{part(it.left), part(it.right)}; }
  Form operator()(const Subst<N>& it) const { return named::Subst{part(it.body), part(it.proof)}; }
  Form operator()(const Contra<N>& it) const { return named::Contra{part(it.proof)}; }

  Form operator()(const Gap<N>& it) const {
    return it.name.is_wildcard() ? Form(named::Elided{}) : named::Name{it.name};
  }

  [[gnu::noinline]] Form operator()(const Pi<N>& it) const {
    const named::Expr* domain = part(it.domain);
    const Opened codomain = under(it.codomain);
    return named::Pi{codomain.binders.front(), domain, codomain.body};
  }

  [[gnu::noinline]] Form operator()(const Lambda<N>& it) const {
    const auto& binders = it.body.pattern().binders;
    const Opened function = under(it.body, binders);
    return named::Lambda{state.arena.copy<Binder>(function.binders), function.body};
  }

  [[gnu::noinline]] Form operator()(const Let<N>& it) const {
    const named::Expr* value = part(it.value);
    const Opened body = under(it.body);
    return named::Let{body.binders.front(), value, body.body};
  }

  [[gnu::noinline]] Form operator()(const Data<N>& it) const {
    const Symbol name = global_name(*it.datatype);
    const bool is_sigma =
        name == known::sigma && it.shape == Shape{name, {}, {Brackets::none, Brackets::none}};
    const Lambda<N>* family = is_sigma ? it.arguments[1].term.template as<Lambda>() : nullptr;
    if (family == nullptr || family->body.pattern().size() != 1) return apply(name, it.arguments);
    const named::Expr* first = part(it.arguments[0].term);
    const Opened second = under(family->body, std::span(family->body.pattern().binders).first(1));
    return named::Sigma{second.binders.front(), first, second.body};
  }

  Form operator()(const Construct<N>& it) const {
    if (it.shape.notation != Notation::pair) return apply(it.shape.name, it.arguments);
    return named::Pair{part(it.arguments[0].term), part(it.arguments[1].term)};
  }

  [[gnu::noinline]] Form operator()(const Case<N>& it) const {
    const named::Expr* scrutinee = part(it.scrutinee);
    std::vector<named::Branch> branches;
    for (const Branch<N>& branch : it.branches) {
      const bool is_last_shown = state.nodes_left == 0 && it.notation.value == Notation::plain;
      const Opened opened = under(branch, branch.pattern().binders());
      const Binder* variables = opened.binders.data();
      branches.push_back({unscope_pattern(state.arena, branch.pattern(), variables), opened.body});
      if (is_last_shown) break;
    }
    switch (it.notation.value) {
      case Notation::conditional: return named::If{scrutinee, branches[0].body, branches[1].body};
      case Notation::pair:
        return named::LetPair{state.arena.make(branches[0].pattern), scrutinee, branches[0].body};
      default: return named::Case{scrutinee, state.arena.copy<named::Branch>(branches)};
    }
  }
};

const named::Expr* unscope_in(Unscoping& state, Names<N> names, TermView<N> term) {
  rebound::check_stack();
  if (state.nodes_left == 0) return state.arena.make(named::Expr{{}, named::Elided{}});
  --state.nodes_left;
  return state.arena.make(named::Expr{{}, term.match(Namer<N>{state, names})});
}

const named::Expr* unscope_whole_in(const PrintOptions& options, Arena& arena, Names<N> names,
                                    const Term<N>& term) {
  Unscoping state{options, options.most_nodes, arena};
  const named::Expr* written = nullptr;
  do {
    state.nodes_left = options.most_nodes;
    state.reserved_more = false;
    written = unscope(state, names, term);
  } while (state.reserved_more);
  return written;
}

}  // namespace

std::string show_in(const PrintOptions& options, Names<N> names, const Term<N>& term) {
  Arena arena;
  return print(*unscope_whole_in(options, arena, names, term), options.width);
}

const named::Expr* named_tree(const PrintOptions& options, Arena& arena, const Term<Z>& term) {
  rebound::NameTable<Symbol> names;
  return rebound::generic<unscope_whole_in>(options, arena, names.empty(), term);
}

}  // namespace pi
