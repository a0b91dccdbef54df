// The usual solution, read without the means that the others need.
#include "typecheck/inference/filling.hpp"
#include "typecheck/inference/renaming.hpp"

namespace pi {
namespace {

std::uint32_t count_of(const Bound* context) { return context == nullptr ? 0 : context->count; }

/// `context`, without the variables after the first `count`.
const Bound* first_variables(const Bound* context, std::uint32_t count) {
  while (count_of(context) > count) context = context->outer;
  return context;
}

/// Reads values in the scope `N` of an unknown's variables.
template <class N> struct DirectReader {
  using Read = std::optional<Term<N>>;

  const Unknown& target;
  rebound::Size<N> size;
  const Sequence<Term<N>>& variables;
  MetaStates mentioned;
  std::size_t weight = 0;

  Read value(const Value& unsettled) {
    const Cell& it = *settled(unsettled);
    if (const Closure* use = use_in(it)) return metavariable(*use);
    if (++weight > heaviest_copied) return std::nullopt;
    if (const Definition* definition = definition_of(it)) return Ref<N>{definition};
    switch (it.kind) {
      case Kind::variable: return variable(it);
      case Kind::universe: return Constant<N>{Keyword::type};
      case Kind::folded: return text(it.as<Folded>().closure);
      case Kind::thunk: return text(it.as<Closed>().closure);
      default: return std::nullopt;
    }
  }

  Read variable(const Cell& it) const {
    for (const Bound* bound = target.context; bound != nullptr; bound = bound->outer) {
      if (bound->local.value.get() == &it) return variables[bound->count - 1];
    }
    return std::nullopt;
  }

  Read text(const Closure& closure) {
    return closure.open([&]<class M>(const Bindings<M>& env, TermView<M> term) { return call(env, term); });
  }

  template <class M> Read part(const Bindings<M>& env, TermView<M> term) {
    if (const auto* it = term.template as<Var>()) return value(env[it->index]);
    if (term.template is<Meta>()) return metavariable(Closure(env, term));
    if (++weight > heaviest_copied) return std::nullopt;
    if (const auto* it = term.template as<Ref>()) return Ref<N>{it->global};
    return call(env, term);
  }

  template <class M> Read call(const Bindings<M>& env, TermView<M> term) {
    const auto* written = term.template as<Apply>();
    Read head = written == nullptr ? std::nullopt : part<M>(env, written->head);
    if (!head || !(head->template is<Ref>() || head->template is<Var>())) return std::nullopt;
    Apply<N> result{std::move(*head), {}};
    result.arguments.reserve(written->arguments.size());
    for (const auto& [argument, brackets] : written->arguments) {
      Read read = part<M>(env, argument);
      if (!read) return std::nullopt;
      result.arguments.push_back({std::move(*read), brackets});
    }
    return Term<N>(std::move(result));
  }

  Read metavariable(const Closure& use) {
    const MetaState& it = variable_of(use);
    if (!is_own(use, it) || &it == target.variable || ++weight > heaviest_copied) return std::nullopt;
    const Unknown& unknown = *it.unknown;
    const std::uint32_t count = count_of(unknown.context);
    const bool is_in_scope = unknown.use && first_variables(target.context, count) == unknown.context;
    if (it.own_value && (!is_in_scope || it.weight == 1)) return value(it.own_value);
    if (!is_in_scope || (it.solution && std::ranges::count(it.unsolved_parts(), target.variable) > 0))
      return std::nullopt;
    mentioned.push_back(&it);
    if (count == size.count()) return unknown.use->body_under(size);
    return Meta<N>{&it, {variables.begin(), variables.begin() + count}};
  }
};

}  // namespace

std::optional<Renamed> invert_directly(const Unknown& unknown, const Value& value) {
  if (!unknown.use) return std::nullopt;
  return unknown.use->open([&]<class P>(rebound::Size<P> size, const Term<P>& use) -> std::optional<Renamed> {
    DirectReader<P> reader{unknown, size, use.template get<Meta>().arguments};
    std::optional<Term<P>> term = reader.value(value);
    if (!term) return std::nullopt;
    const bool is_final = reader.mentioned.empty();
    return Renamed{Abstraction::bind({size.count()}, size, std::move(*term)), std::move(reader.mentioned),
                   reader.weight, is_final};
  });
}

}  // namespace pi
