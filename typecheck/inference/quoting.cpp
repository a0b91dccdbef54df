#include "typecheck/inference/quoting.hpp"

#include <rebound/stack.hpp>

#include "typecheck/engine/function.hpp"

namespace pi {
namespace {

template <class N> using Quoted = std::optional<Term<N>>;

/// The places in a term are of the file that it came from, and a solution may go to any.
void forget_places(Pattern& pattern) {
  rebound::check_stack();
  pattern.span = pattern.head.span = {};
  for (Pattern& argument : pattern.arguments) forget_places(argument);
}
void forget_places(Parameter& parameter) { parameter.binder.span = {}; }
void forget_places(Parameters& parameters) {
  for (Binder& binder : parameters.binders) binder.span = {};
}

const Parameters& parameters_of(const Function& function) {
  return function.lambda.open(
      [](const auto&, auto term) -> const Parameters& { return term.template get<Lambda>().body.pattern(); });
}

/// The function that a lambda or a case is the body of, if a call of it can stand for that.
const Definition* callable(const Owner& owner) {
  return owner.value != nullptr && as_definition(*owner.value).function ? &as_definition(*owner.value)
                                                                        : nullptr;
}

/// Whether the call of `function` on the first of `values` comes to the stuck case `text`. It does not to an
/// inner case that was reached by going under the branches of an outer one, with new variables.
bool comes_to(Evaluator& evaluator, const Definition& function, std::span<const Value> values,
              const Closure& text) {
  const std::size_t count = parameters_of(function.function->as<Function>()).size();
  if (values.size() < count) return false;
  const Closure body = enter(function.function->as<Function>(), [&](std::size_t i) { return values[i]; });
  if (body.term_identity() == text.term_identity()) return true;
  if (is_costly(evaluator, fold(body))) return false;
  const Value result = evaluator.force(fold(body));
  if (result->kind != Kind::stuck) return false;
  const std::optional<Closure>& reached = result->as<Stuck>().term;
  const auto is_kept = [](const Value& before, const Value& now) {
    return before->kind != Kind::variable || before == settled(now);
  };
  return reached && reached->term_identity() == text.term_identity() &&
         std::ranges::equal(relevant_values(evaluator, text), relevant_values(evaluator, *reached), is_kept);
}

/// Quotes the parts of one value or term.
template <class N> struct Quoter {
  Quoting& quoting;
  rebound::Size<N> size;
  Place place;

  Quoter at(Place other) const { return {quoting, size, std::min(place, other)}; }
  Quoted<N> part(const Value& value) const { return quote(quoting, size, value, place); }
  Quoted<N> part(const Closure& text) const { return quote_text(quoting, size, text, place); }

  template <class Form> static Quoted<N> joined(Quoted<N> first, Quoted<N> second) {
    return first && second ? Quoted<N>(Form{std::move(*first), std::move(*second)}) : std::nullopt;
  }

  /// Adds `argument(i)`, a part and its brackets, for each `i`.
  template <class Make> bool add(Arguments<N>& arguments, std::size_t count, Make argument) const {
    arguments.reserve(arguments.size() + count);
    for (std::size_t i = 0; i < count; ++i) {
      const auto [source, brackets] = argument(i);
      Quoted<N> term = part(source);
      if (!term) return false;
      arguments.push_back({std::move(*term), brackets});
    }
    return true;
  }

  template <class Make> Quoted<N> applied(Quoted<N> head, std::size_t count, Make argument) const {
    if (!head || count == 0) return head;
    Apply<N> call = head->template is<Apply>() ? head->template get<Apply>() : Apply<N>{std::move(*head), {}};
    return add(call.arguments, count, argument) ? Quoted<N>(std::move(call)) : std::nullopt;
  }

  /// `body(variables)` is the text under fresh variables.
  template <class Bound, class Body>
  std::optional<rebound::PatternBind<Language, Bound, N>> under(Bound bound, Body body) const {
    using Result = rebound::PatternBind<Language, Bound, N>;
    if (!quoting.lets) forget_places(bound);
    return rebound::with_size(
        rebound::bound_count(bound), [&]<class P>(rebound::Size<P> more) -> std::optional<Result> {
          const Quoting::Under variables(quoting, more.count());
          auto inside = quote_text(quoting, more + size, body(variables), place);
          return inside ? std::optional(Result::bind(std::move(bound), more, std::move(*inside)))
                        : std::nullopt;
        });
  }

  template <class M> auto under_binder(const Bindings<M>& env, const auto& binder) const {
    return under(binder.pattern(), [&](const Quoting::Under& variables) {
      return rebound::close_with(binder, env, [&](std::uint32_t i) { return variables[i]; });
    });
  }

  // Terms

  template <class M> static auto each_of(const Bindings<M>& env, const Arguments<M>& arguments) {
    return [&](std::size_t i) { return std::pair(Closure(env, arguments[i].term), arguments[i].brackets); };
  }

  template <class M> Quoted<N> cases(const Bindings<M>& env, const Case<M>& it, Quoted<N> scrutinee) const {
    if (!scrutinee) return std::nullopt;
    Case<N> result{std::move(*scrutinee), {}, it.notation, {}};
    for (const Branch<M>& branch : it.branches) {
      auto quoted = under_binder(env, branch);
      if (!quoted) return std::nullopt;
      result.branches.push_back(std::move(*quoted));
    }
    return result;
  }

  /// `read` as it is written, or else what that computes to.
  template <class Read> Quoted<N> reducible(const Closure& text, Read read) const {
    const auto [mentioned, uses, weight] = std::tuple(quoting.unsolved.size(), quoting.uses, quoting.weight);
    if (Quoted<N> written = read(at(Place::written)); written || place == Place::written) return written;
    quoting.unsolved.resize(mentioned);
    std::tie(quoting.uses, quoting.weight) = std::pair(uses, weight);
    return reduced(text);
  }

  Quoted<N> reduced(const Closure& text) const {
    const Value whole = fold(text);
    if (quoting.reductions_left == 0 || is_costly(quoting.evaluator, whole)) return std::nullopt;
    --quoting.reductions_left;
    return part(quoting.evaluator.force(whole));
  }

  template <class M> Quoted<N> call(const Closure& text, const Bindings<M>& env, const Apply<M>& it) const {
    const Value head = through_solutions(fold<M>(env, it.head));
    const auto read = [&](const Quoter& quoter) {
      return quoter.applied(quoter.part(head), it.arguments.size(), each_of(env, it.arguments));
    };
    if (settled(head)->kind == Kind::variable && quoting.evaluator.solution_of(*settled(head)) == nullptr)
      return read(*this);
    // A lambda in front of its arguments has no type that could be inferred.
    const bool is_redex = definition_of(*head) == nullptr &&
                          (settled(head)->kind == Kind::function || form_of_text(*head) == form<Lambda>);
    if (!quoting.lets && (is_redex || bare_meta(*head) != nullptr)) {
      if (Quoted<N> result = reduced(text); result || !is_redex) return result;
    }
    return reducible(text, read);
  }

  Quoted<N> term(const Closure& text) const {
    return text.open([&]<class M>(const Bindings<M>& env, TermView<M> whole) {
      const auto sub = [&](const Quoter& quoter, const Term<M>& it) { return quoter.part(Closure(env, it)); };
      return whole.match(
          [&](const Var<M>& it) { return --quoting.weight, part(env[it.index]); },
          [&](const Ref<M>& it) { return Quoted<N>(Ref<N>{it.global}); },
          [&](const Constant<M>& it) { return Quoted<N>(Constant<N>{it.keyword}); },
          [&](const Numeral<M>& it) { return Quoted<N>(Numeral<N>{it.value, it.only_datatype}); },
          [&](const Apply<M>& it) { return call(text, env, it); },
          [&](const Meta<M>&) { return use(fold(text)); },
          [&](const Pi<M>& it) {
            Quoted<N> domain = sub(*this, it.domain);
            auto codomain = domain ? under_binder(env, it.codomain) : std::nullopt;
            return domain && codomain ? Quoted<N>(Pi<N>{std::move(*domain), std::move(*codomain)})
                                      : std::nullopt;
          },
          [&](const Lambda<M>& it) {
            auto body = under_binder(env, it.body);
            return body ? Quoted<N>(Lambda<N>{std::move(*body), {}}) : std::nullopt;
          },
          [&](const Data<M>& it) {
            Data<N> type{it.datatype, it.shape, {}, {}};
            return add(type.arguments, it.arguments.size(), each_of(env, it.arguments))
                       ? Quoted<N>(std::move(type))
                       : std::nullopt;
          },
          [&](const Construct<M>& it) { return constructed(it.shape, each_of(env, it.arguments)); },
          [&](const Equality<M>& it) {
            return joined<Equality<N>>(sub(*this, it.left), sub(*this, it.right));
          },
          [&](const Annotation<M>& it) {
            return reducible(text, [&](const Quoter& q) {
              return joined<Annotation<N>>(sub(q, it.term), sub(q, it.type));
            });
          },
          [&](const Subst<M>& it) {
            return reducible(
                text, [&](const Quoter& q) { return joined<Subst<N>>(sub(q, it.body), sub(q, it.proof)); });
          },
          [&](const Case<M>& it) {
            return reducible(text, [&](const Quoter& q) { return q.cases(env, it, sub(q, it.scrutinee)); });
          },
          [&](const Let<M>& it) {
            return reducible(text, [&](const Quoter& q) {
              Quoted<N> value = sub(q, it.value);
              auto body = value ? q.under_binder(env, it.body) : std::nullopt;
              return value && body ? Quoted<N>(Let<N>{std::move(*value), std::move(*body)}) : std::nullopt;
            });
          },
          [&](const Contra<M>& it) { return contradiction(sub(at(Place::flexible), it.proof)); },
          [&](const auto&) { return Quoted<N>(Gap<N>{}); });
    });
  }

  static Quoted<N> contradiction(Quoted<N> proof) {
    return proof ? Quoted<N>(Contra<N>{std::move(*proof)}) : std::nullopt;
  }

  /// The successor of a numeral is a numeral, which keeps the length of a long vector small.
  template <class Make> Quoted<N> constructed(const Shape& shape, Make field) const {
    Construct<N> value{shape, {}, {}};
    if (!add(value.arguments, shape.brackets.size(), field)) return std::nullopt;
    const bool is_successor = !quoting.lets && shape.name == known::succ && shape.brackets.size() == 1 &&
                              shape.brackets[0] == Brackets::none;
    const std::optional<std::uint64_t> number =
        is_successor ? number_in(value.arguments[0].term) : std::nullopt;
    if (!number || *number == UINT64_MAX) return value;
    return --quoting.weight, Numeral<N>{*number + 1, {shape.datatype}};
  }

  static std::optional<std::uint64_t> number_in(const Term<N>& term) {
    if (const auto* numeral = term.template as<Numeral>()) return numeral->value;
    const auto* value = term.template as<Construct>();
    const bool is_zero = value != nullptr && value->shape.name == known::zero && value->arguments.empty();
    return is_zero ? std::optional<std::uint64_t>(0) : std::nullopt;
  }

  // Values

  Quoted<N> use(const Value& value) const {
    Flexible flexible;
    read_flexible(value, flexible);
    return quote_use(quoting, size, flexible, place);
  }

  Quoted<N> variable(const Cell& it) const {
    const Quoting::Entry* entry = quoting.find(it);
    if (const auto index = entry != nullptr && entry->position ? entry->position->in(size) : std::nullopt)
      return Var<N>{*index};
    const Value* solution = entry == nullptr ? quoting.evaluator.solution_of(it) : nullptr;
    return solution == nullptr ? std::nullopt : part(*solution);
  }

  Quoted<N> function(Function& it) const {
    const Parameters& parameters = parameters_of(it);
    const auto held = [&](std::size_t i) {
      return std::pair(it.arguments()[i], parameters.binders[i].brackets);
    };
    const Owner owner =
        it.lambda.open([](const auto&, auto term) { return term.template get<Lambda>().owner; });
    if (const Definition* definition = callable(owner)) {
      if (Quoted<N> call = at(Place::flexible).applied(Ref<N>{definition}, it.count, held);
          call || place == Place::written)
        return call;
    }
    auto body =
        under(Parameters{{parameters.binders.begin() + it.count, parameters.binders.end()}},
              [&](const Quoting::Under& rest) { return enter(it, [&](std::size_t i) { return rest[i]; }); });
    return body ? Quoted<N>(Lambda<N>{std::move(*body), {}}) : std::nullopt;
  }

  Quoted<N> stuck_case(const Stuck& it, const Closure& text) const {
    return text.open([&]<class M>(const Bindings<M>& env, TermView<M> term) {
      const Definition* definition = callable(term.template get<Case>().owner);
      const std::vector<Value> values = env.to_vector();
      if (definition != nullptr && comes_to(quoting.evaluator, *definition, values, text)) {
        const Parameters& parameters = parameters_of(definition->function->as<Function>());
        const auto argument = [&](std::size_t i) {
          return std::pair(values[i], parameters.binders[i].brackets);
        };
        if (Quoted<N> call = applied(Ref<N>{definition}, parameters.size(), argument);
            call || place == Place::written)
          return call;
      }
      return cases(env, term.template get<Case>(), part(it.subject));
    });
  }

  Quoted<N> stuck(const Value& value) const {
    const Stuck& it = value->as<Stuck>();
    const MetaState* awaited = awaited_by(value);
    if (awaited != nullptr && awaited->solution && bare_meta(*value) == nullptr &&
        !is_costly(quoting.evaluator, value))
      return part(quoting.evaluator.force(value));
    if (Flexible flexible; read_flexible(value, flexible)) return quote_use(quoting, size, flexible, place);
    if (!it.term) {
      const Quoter inside = at(awaited == nullptr ? place : Place::flexible);
      return inside.applied(part(it.subject), 1,
                            [&](std::size_t) { return std::pair(it.argument, it.brackets); });
    }
    const Quoter inside = at(Place::flexible);
    if (it.term->form() == form<Case>) return inside.stuck_case(it, *it.term);
    if (it.term->form() == form<Contra>) return contradiction(inside.part(it.subject));
    return joined<Subst<N>>(inside.part(body_of_subst(*it.term)), inside.part(it.subject));
  }

  Quoted<N> compound(Compound& it) const {
    if (it.kind == Kind::equality) return joined<Equality<N>>(part(it.fields()[0]), part(it.fields()[1]));
    const auto field = [&](std::size_t i) { return std::pair(it.fields()[i], it.shape->brackets[i]); };
    if (it.kind == Kind::constructor) return constructed(*it.shape, field);
    Data<N> type{it.shape->datatype, *it.shape, {}, {}};
    return add(type.arguments, it.count, field) ? Quoted<N>(std::move(type)) : std::nullopt;
  }

  Quoted<N> composite(const Value& value) const {
    if (value->kind == Kind::pi) return part(value->as<Closed>().closure);
    if (value->kind == Kind::function) return function(value->as<Function>());
    if (value->kind == Kind::stuck) return stuck(value);
    if (const std::optional<Closure> text = text_of(*value)) return part(*text);
    return compound(value->as<Compound>());
  }

  Quoted<N> any(const Value& value) const {
    if (const Definition* definition = definition_of(*value)) return Ref<N>{definition};
    switch (value->kind) {
      case Kind::variable: return variable(*value);
      case Kind::numeral:
        return Numeral<N>{value->as<Number>().value,
                          {quoting.inference.checker().module->globals.only_datatype(known::succ)}};
      case Kind::universe: return Constant<N>{Keyword::type};
      case Kind::refl: return Constant<N>{Keyword::refl};
      case Kind::trustme: return Constant<N>{Keyword::trustme};
      case Kind::hole: return Constant<N>{Keyword::printme};
      case Kind::unknown: return Gap<N>{};
      case Kind::postulate: return Ref<N>{value->as<Postulate>().definition};
      default:
        if (quoting.lets || quoting.depth == 1 || value.is_unique() || bare_meta(*value) != nullptr)
          return composite(value);
        return quote_shared(quoting, size, value, [&] { return composite(value); });
    }
  }
};

}  // namespace

Quoting::Quoting(Inference& owner, const MetaState* solved, std::span<const Value> scope)
    : inference(owner),
      evaluator(owner.checker().evaluator),
      target(solved),
      variables(scope.begin(), scope.end()) {
  entries.reserve(scope.size());
  for (const Value& variable : scope)
    entries.push_back({variable->as<Variable>().level, std::exchange(next_position, next_position.next())});
  const auto is_unordered = [](const Entry& a, const Entry& b) { return a.variable >= b.variable; };
  if (std::ranges::adjacent_find(entries, is_unordered) == entries.end()) return;
  std::ranges::sort(entries, {}, &Entry::variable);
  for (std::size_t i = 1; i < entries.size(); ++i) {
    if (entries[i - 1].variable != entries[i].variable) continue;
    entries[i - 1].position = entries[i].position = std::nullopt;
    has_repeated_variable = true;
  }
}

const Quoting::Entry* Quoting::find(const Cell& variable) const {
  const auto found = std::ranges::lower_bound(entries, variable.as<Variable>().level, {}, &Entry::variable);
  return found != entries.end() && found->variable == variable.as<Variable>().level ? &*found : nullptr;
}

Quoting::Under::Under(Quoting& quoting, std::size_t count)
    : quoting_(quoting),
      first_(quoting.variables.size()),
      entries_(quoting.entries.size()),
      next_position_(quoting.next_position) {
  for (; count > 0; --count) {
    const Value& variable = quoting.variables.emplace_back(quoting.evaluator.fresh_variable({}));
    quoting.entries.push_back(
        {variable->as<Variable>().level, std::exchange(quoting.next_position, quoting.next_position.next())});
  }
}

Quoting::Under::~Under() {
  while (quoting_.variables.size() > first_) quoting_.variables.pop_back();
  while (quoting_.entries.size() > entries_) quoting_.entries.pop_back();
  quoting_.next_position = next_position_;
}

std::optional<Term<N>> quote_in(Quoting& quoting, rebound::Size<N> size, const Value& value, Place place) {
  rebound::check_stack();
  ++quoting.weight;
  ++quoting.depth;
  std::optional<Term<N>> result = Quoter<N>{quoting, size, place}.any(settled(value));
  --quoting.depth;
  return result;
}

std::optional<Term<N>> quote_text_in(Quoting& quoting, rebound::Size<N> size, const Closure& text,
                                     Place place) {
  rebound::check_stack();
  quoting.evaluator.budget().step_or_throw();
  ++quoting.weight;
  return Quoter<N>{quoting, size, place}.term(text);
}

}  // namespace pi
