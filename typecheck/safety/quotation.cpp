#include "typecheck/safety/quotation.hpp"

#include <ranges>

#include "syntax/unscope.hpp"

namespace pi::safety {
namespace {

/// Of one call, for the machine.
constexpr std::size_t most_arguments = UINT16_MAX;

struct Quotation {
  kernel::Equations* equations;  ///< null if a variable is only to be named
  std::size_t nodes_left;
  bool is_whole = true;
  /// The variables of the binders that have been opened, by identity.
  boost::unordered_flat_map<const void*, rebound::Level> positions;
};

Term<N> quoted_in(Quotation& state, rebound::Size<N> size, const kernel::Value& value);
constexpr auto quoted = rebound::generic<quoted_in>;

Brackets brackets_for(kernel::Relevance relevance) {
  return relevance == kernel::Relevance::irrelevant ? Brackets::square : Brackets::none;
}

Binder binder_for(kernel::Parameter parameter) {
  return {symbol_of(parameter.name), {}, brackets_for(parameter.relevance)};
}

Pattern quoted_pattern(const kernel::Pattern& pattern) {
  rebound::check_stack();
  if (pattern.is_variable()) return {.head = {symbol_of(pattern.name())}};
  Pattern result{
      Pattern::Kind::flat, static_cast<std::uint32_t>(pattern.size()), {symbol_of(pattern.name())}};
  result.head.name = result.shape.name;
  for (const kernel::Pattern& field : pattern.fields()) {
    if (!field.is_variable()) result.kind = Pattern::Kind::nested;
    result.shape.brackets.push_back(Brackets::none);
    result.arguments.push_back(quoted_pattern(field));
  }
  return result;
}

/// Quotes the parts of one value.
template <class N> struct Quoter {
  Quotation& state;
  rebound::Size<N> size;

  Term<N> part(const kernel::Value& value) const { return quoted(state, size, value); }

  /// What a closed term cannot have.
  Term<N> gap(Symbol name) const {
    state.is_whole = false;
    return Gap<N>{name};
  }

  template <class Bound, class Source>
  rebound::PatternBind<Language, Bound, N> under(Bound bound, const Source& binder) const {
    return rebound::PatternBind<Language, Bound, N>::bind(std::move(bound), [&](auto more) {
      const kernel::Value no_type = kernel::Refl<Z>{};
      kernel::Values variables;
      for (rebound::Level next = rebound::Level::after(size); variables.size() < more.count();
           next = next.next())
        state.positions.emplace(variables.emplace_back(kernel::Local<Z>{{}, {}, no_type, {}}).identity(),
                                next);
      auto body = quoted(state, more + size, instantiate(binder, variables));
      for (const kernel::Value& variable : variables) state.positions.erase(variable.identity());
      return body;
    });
  }

  Arguments<N> all(const kernel::Arguments<Z>& arguments) const {
    Arguments<N> result;
    for (const auto& [term, relevance] : arguments) result.push_back({part(term), brackets_for(relevance)});
    return result;
  }

  Term<N> variable(const kernel::Value& value) const {
    const auto& local = value.get<kernel::Local>();
    if (const auto bound = state.positions.find(value.identity()); bound != state.positions.end()) {
      if (const auto index = bound->second.in(size)) return Var<N>{*index};
    }
    const kernel::Value* known = state.equations == nullptr ? nullptr : state.equations->value_of(local);
    return known == nullptr ? gap(symbol_of(local.parameter.name)) : part(*known);
  }

  template <class Form> Term<N> both(const kernel::Value& first, const kernel::Value& second) const {
    Term<N> left = part(first);
    Term<N> right = part(second);
    return Form{std::move(left), std::move(right)};
  }

  Term<N> operator()(const kernel::Global<Z>& it) const {
    const bool is_checked = it.use.declaration->found.group->standing != kernel::Group::Standing::unchecked;
    return is_checked || state.equations == nullptr ? Term<N>(Ref<N>{&entity_of(*it.use.declaration)})
                                                    : gap({});
  }
  Term<N> operator()(const kernel::Pi<Z>& it) const {
    Term<N> domain = part(it.domain);
    auto codomain = under(Parameter{binder_for(it.codomain.pattern())}, it.codomain);
    return Pi<N>{std::move(domain), std::move(codomain)};
  }
  Term<N> operator()(const kernel::Let<Z>& it) const {
    Term<N> value = part(it.value);
    auto body = under(Parameter{binder_for(it.body.pattern())}, it.body);
    return Let<N>{std::move(value), std::move(body)};
  }
  Term<N> operator()(const kernel::Lambda<Z>& it) const {
    return Lambda<N>{under(Parameters{{binder_for(it.body.pattern())}}, it.body), {}};
  }
  Term<N> operator()(const kernel::Apply<Z>& it) const {
    kernel::Arguments<Z> arguments{it.argument};
    const kernel::Value* head = &it.function;
    for (; head->is<kernel::Apply>() && arguments.size() < most_arguments;
         head = &head->get<kernel::Apply>().function)
      arguments.push_back(head->get<kernel::Apply>().argument);
    std::ranges::reverse(arguments);
    Term<N> function = part(*head);
    Arguments<N> quoted_arguments = all(arguments);
    return Apply<N>{std::move(function), std::move(quoted_arguments)};
  }
  Term<N> operator()(const kernel::Data<Z>& it) const {
    const Datatype& datatype = as_datatype(entity_of(*it.use.declaration));
    Arguments<N> arguments = all(it.arguments);
    if (arguments.size() != datatype.shape.brackets.size()) return gap(datatype.name);
    for (std::size_t i = 0; i < arguments.size(); ++i) arguments[i].brackets = datatype.shape.brackets[i];
    return Data<N>{&datatype, datatype.shape, std::move(arguments), {}};
  }
  Term<N> operator()(const kernel::Construct<Z>& it) const {
    Construct<N> value{{symbol_of(it.name)}, {}, {}};
    value.arguments = all(it.arguments);
    for (const Argument<N>& argument : value.arguments) value.shape.brackets.push_back(argument.brackets);
    return value;
  }
  Term<N> operator()(const kernel::Case<Z>& it) const {
    Case<N> whole{part(it.scrutinee), {}, {}, {}};
    for (const auto& branch : it.branches)
      whole.branches.push_back(under(quoted_pattern(branch.pattern()), branch));
    return whole;
  }
  Term<N> operator()(const kernel::Abbreviated<Z>& it) const {
    const auto& [body] = std::get<kernel::Abbreviation>(it.use.declaration->content);
    return part(instantiate(body, std::views::transform(it.arguments, &kernel::Argument<Z>::term)));
  }
  Term<N> operator()(const kernel::Annotation<Z>& it) const { return part(it.term); }
  Term<N> operator()(const kernel::Equality<Z>& it) const { return both<Equality<N>>(it.left, it.right); }
  Term<N> operator()(const kernel::Subst<Z>& it) const { return both<Subst<N>>(it.body, it.proof); }
  Term<N> operator()(const kernel::Contra<Z>& it) const { return Contra<N>{part(it.proof)}; }
  Term<N> operator()(const kernel::Numeral<Z>& it) const { return Numeral<N>{it.value, {}}; }
  Term<N> operator()(const kernel::Universe<Z>& /*form*/) const { return Constant<N>{Keyword::type}; }
  Term<N> operator()(const kernel::Refl<Z>& /*form*/) const { return Constant<N>{Keyword::refl}; }
  Term<N> operator()(const kernel::Unproved<Z>& it) const {
    return Constant<N>{it.is_hole ? Keyword::printme : Keyword::trustme};
  }
};

Term<N> quoted_in(Quotation& state, rebound::Size<N> size, const kernel::Value& value) {
  rebound::check_stack();
  const Quoter<N> quoter{state, size};
  if (state.nodes_left == 0 || (state.equations != nullptr && !state.is_whole)) return quoter.gap({});
  --state.nodes_left;
  return value.match([&](const kernel::Local<Z>& /*form*/) { return quoter.variable(value); },
                     [&](const Var<Z>& /*form*/) { return quoter.gap({}); },
                     [&](const auto& form) { return quoter(form); });
}

}  // namespace

std::optional<Term<Z>> closed_term_of(const kernel::Value& value, kernel::Equations& equations,
                                      std::size_t& nodes_left) {
  Quotation state{&equations, nodes_left};
  Term<Z> term = quoted(state, rebound::size_of<Z>, value);
  nodes_left = state.nodes_left;
  return state.is_whole ? std::optional(std::move(term)) : std::nullopt;
}

std::string in_quotes(Checker& checker, const kernel::Value& value) {
  constexpr std::size_t most_nodes = 40;
  constexpr int one_line = 10'000;
  Quotation state{nullptr, 2 * most_nodes};
  rebound::NameTable<Symbol> no_names;
  const PrintOptions options{checker.module->globals, checker.symbols, most_nodes, one_line};
  std::string text = show(options, no_names.empty(), quoted(state, rebound::size_of<Z>, value));
  std::ranges::replace(text, '\n', ' ');
  text.erase(std::ranges::unique(text, [](char a, char b) { return a == ' ' && b == ' '; }).begin(),
             text.end());
  return in_quotes(text);
}

}  // namespace pi::safety
