#include "typecheck/engine/read_back.hpp"

#include <rebound/read_back.hpp>

#include "typecheck/engine/function.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

/// Marks something as being unfolded while it lasts.
class Entered {
 public:
  Entered(ReadBack& state, const void* what)
      : state_(state), what_(what), is_first_(what == nullptr || state.unfolding.insert(what).second) {}
  Entered(const Entered&) = delete;
  Entered& operator=(const Entered&) = delete;
  ~Entered() {
    if (is_first_ && what_ != nullptr) state_.unfolding.erase(what_);
  }

  bool is_first() const { return is_first_; }

 private:
  ReadBack& state_;
  const void* what_;
  bool is_first_;
};

const Parameters& parameters_of(const Definition& function) {
  return function.function->as<Function>().lambda.open(
      [](const auto&, auto term) -> const Parameters& { return term.template get<Lambda>().body.pattern(); });
}

/// The text of a value that may be a lambda, whether or not it has been evaluated.
std::optional<Closure> text_of_lambda(const Cell& cell) {
  if (cell.kind == Kind::function && cell.count == 0) return cell.as<Function>().lambda;
  return cell.is_suspended() ? text_of(cell) : std::nullopt;
}

/// Reads the parts of one value.
template <class N> struct Reader {
  ReadBack& state;
  Known<N> known;
  Unfolding unfolding;

  Term<N> part(const Value& value) const { return read_back(state, known, value, unfolding); }

  /// Whether nothing will have to be read as it was written after all.
  bool is_consuming() const { return unfolding == Unfolding::all && !state.evaluator.budget().is_rationed(); }

  /// The value as far as `unfolding` evaluates it.
  Value look_at(Value value) const {
    if (is_consuming()) return state.evaluator.force_unshared(std::move(value));
    if (unfolding != Unfolding::none) {
      if (Value forced = state.evaluator.try_force(value)) return forced;
      if (state.evaluator.budget().stopped() != Stop::none) throw Stopped();
    }
    while (const Value* solution = state.evaluator.solution_of(*settled(value))) value = *solution;
    return settled(value);
  }

  [[gnu::noinline]] Term<N> text(const Closure& closure) const {
    state.may_need_annotation |= unfolding != Unfolding::none;
    return closure.open([&](const auto& env, auto term) {
      return rebound::read_back<N>(
          env, term, [&](const Value& value) { return read_back(state, known, value, Unfolding::none); });
    });
  }

  /// A type such as `B x`, where `B` stands for a nameless lambda, with the argument put in. That is how the
  /// second half of `{x : A | ...}` was written.
  [[gnu::noinline]] Term<N> type_text(const Closure& closure) const {
    return text(closure.open([&]<class M>(const Bindings<M>& env, TermView<M> term) {
      const Apply<M>* call = term.template as<Apply>();
      if (call == nullptr || !call->head.template is<Var>()) return closure;
      const Value family = settled(env[call->head.template get<Var>().index]);
      const std::optional<Closure> written = text_of_lambda(*family);
      if (!written || definition_of(*family) != nullptr || known.find(family.get())) return closure;
      return written->open([&](const auto& family_env, auto family_term) {
        const auto* lambda = family_term.template as<Lambda>();
        if (lambda == nullptr || lambda->owner.value != nullptr ||
            lambda->body.pattern().size() != call->arguments.size())
          return closure;
        return rebound::close_with(lambda->body, family_env,
                                   [&](std::uint32_t i) { return fold<M>(env, call->arguments[i].term); });
      });
    }));
  }

  /// A binder of fresh variables, whose body is the value `body(variables)`.
  template <class Bound, class Body>
  auto under(const Bound& bound, std::span<const Binder> binders, Body body) const {
    Values variables;
    for (const Binder& binder : binders) variables.push_back(state.evaluator.fresh_variable(binder.name));
    return rebound::PatternBind<Language, Bound, N>::bind(bound, [&](auto size) {
      return known.with(
          size, [&](std::uint32_t i) { return variables[i].get(); },
          [&](auto inner) {
            Value inside = body(variables);
            return read_back(state, inner, std::move(inside), unfolding);
          });
    });
  }

  /// `function` applied to the first of `values`, one for each of its parameters or fewer.
  [[gnu::noinline]] Term<N> call(Term<N> function, const Parameters& parameters,
                                 std::span<const Value> values) const {
    Arguments<N> arguments;
    for (std::size_t i = 0; i < std::min(parameters.size(), values.size()); ++i) {
      arguments.push_back({part(values[i]), parameters.binders[i].brackets});
    }
    return arguments.empty() ? function : Apply<N>{std::move(function), std::move(arguments)};
  }

  Arguments<N> fields(Compound& value) const {
    Arguments<N> arguments;
    for (std::size_t i = 0; i < value.count; ++i)
      arguments.push_back({part(value.fields()[i]), value.shape->brackets[i]});
    return arguments;
  }

  /// `Succ (Succ Zero)` reads as 2, however long it is.
  [[gnu::noinline]] Term<N> successors(Value rest) const {
    const Shape& successor = *rest->as<Compound>().shape;
    std::uint64_t count = 0;
    while (is_successor(*rest) && state.evaluator.budget().step()) {
      rest = look_at(rest->as<Compound>().fields()[0]);
      ++count;
    }
    if (rest->kind == Kind::numeral && rest->as<Number>().value <= UINT64_MAX - count) {
      return Numeral<N>{count + rest->as<Number>().value, {}};
    }
    if (rest->kind == Kind::constructor && rest->count == 0 && Constructed(*rest).name() == known::zero) {
      return Numeral<N>{count, {}};
    }
    if (state.evaluator.budget().stopped() != Stop::none) throw Stopped();
    const std::uint64_t shown =
        std::min<std::uint64_t>(count, state.nodes_left + (state.nodes_left == 0 ? 1 : 0));
    state.nodes_left -= std::min<std::uint64_t>(shown, state.nodes_left);
    Term<N> result = is_successor(*rest) ? Gap<N>{} : part(rest);
    for (std::uint64_t i = 0; i < shown; ++i) {
      result = Construct<N>{successor, {{std::move(result), Brackets::none}}, {}};
    }
    return result;
  }

  static bool is_successor(Cell& cell) {
    return cell.kind == Kind::constructor && cell.count == 1 && Constructed(cell).name() == known::succ &&
           Constructed(cell).brackets(0) == Brackets::none;
  }

  /// In two functions, because the frame of this one is on the stack once for each element of a list.
  [[gnu::noinline]] Term<N> constructor(Compound& value) const {
    return construct(*value.shape, fields(value));
  }

  [[gnu::noinline]] static Term<N> construct(const Shape& shape, Arguments<N>&& arguments) {
    return Construct<N>{shape, std::move(arguments), {}};
  }

  [[gnu::noinline]] Term<N> datatype(Compound& value) const {
    return Data<N>{value.shape->datatype, *value.shape, fields(value), {}};
  }

  [[gnu::noinline]] Term<N> equation(std::span<const Value> sides) const {
    constexpr std::size_t origin_nodes = 200;
    Equality<N> result{part(sides[0]), part(sides[1])};
    state.may_need_annotation = true;
    if (!state.keeps_origins || unfolding == Unfolding::none || !has_lost_type(result.left) ||
        !has_lost_type(result.right))
      return result;
    const std::size_t nodes_left = std::exchange(state.nodes_left, origin_nodes);
    for (const Value& side : sides) {
      const Term<N> origin = read_back(state, known, side, Unfolding::none);
      if (state.nodes_left == 0 || has_lost_type(origin)) continue;
      result.left = Ascribed<N>{origin, Gap<N>{}, result.left};
      break;
    }
    state.nodes_left = nodes_left;
    return result;
  }

  static bool has_lost_type(const Term<N>& term) {
    const auto* value = term.template as<Construct>();
    const Global* datatype = value == nullptr ? nullptr : value->shape.datatype;
    const auto* number = term.template as<Numeral>();
    if (number != nullptr) return false;
    return value != nullptr
               ? datatype == nullptr || !as_datatype(*datatype).shape.brackets.empty()
               : term.template is<Lambda>() || term.template is<Case>() || term.template is<Subst>() ||
                     term.template is<Contra>() ||
                     (term.template is<Constant>() && term.template get<Constant>().keyword != Keyword::type);
  }

  [[gnu::noinline]] Term<N> function_type(const Value& value) const {
    if (unfolding == Unfolding::none) return text(value->as<Closed>().closure);
    const FunctionType type(value);
    const Binder binder = type.binder();
    return Pi<N>{part(type.domain()), under(Parameter{binder}, {&binder, 1},
                                            [&](const Values& x) { return type.codomain(x.front()); })};
  }

  [[gnu::noinline]] Term<N> function(Value value) const {
    auto& it = value->as<Function>();
    const auto [parameters, owner] = it.lambda.open([](const auto&, auto term) {
      return std::pair(&term.template get<Lambda>().body.pattern(), term.template get<Lambda>().owner.value);
    });
    if (owner != nullptr && (unfolding != Unfolding::all || as_definition(*owner).is_used_early)) {
      return call(Ref<N>{owner}, *parameters, it.arguments());
    }
    if (unfolding == Unfolding::none && it.count == 0) return text(it.lambda);
    const Parameters rest{{parameters->binders.begin() + it.count, parameters->binders.end()}};
    const auto body = [&](const Values& variables) {
      if (is_consuming()) return state.evaluator.suspend_call(std::exchange(value, {}), variables);
      return make<Closed>(Kind::thunk, enter(it, [&](std::size_t i) { return variables[i]; }));
    };
    return Lambda<N>{under(rest, {rest.binders.data(), rest.size()}, body), {}};
  }

  [[gnu::noinline]] Term<N> stuck_case(const Stuck& stuck, const Closure& closure) const {
    return closure.open([&]<class M>(const Bindings<M>& env, TermView<M> term) -> Term<N> {
      const Case<M>& it = term.template get<Case>();
      if (const Global* owner = it.owner.value;
          owner != nullptr && as_definition(*owner).function &&
          (unfolding != Unfolding::all || as_definition(*owner).is_used_early)) {
        return call(Ref<N>{owner}, parameters_of(as_definition(*owner)), env.to_vector());
      }
      const Entered entered(state, term.identity());
      const Reader inside{state, known,
                          unfolding == Unfolding::all && entered.is_first() ? unfolding : Unfolding::none};
      Case<N> result{part(stuck.subject), {}, it.notation, {}};
      for (const Branch<M>& branch : it.branches) {
        result.branches.push_back(
            inside.under(branch.pattern(), branch.pattern().binders(), [&](const Values& bound) {
              return fold(rebound::close_with(branch, env, [&](std::uint32_t i) { return bound[i]; }));
            }));
      }
      return result;
    });
  }

  [[gnu::noinline]] Term<N> stuck(const Stuck& it) const {
    state.may_need_annotation |= it.term.has_value() || it.subject->kind == Kind::trustme;
    if (!it.term) {
      Term<N> head = part(it.subject);
      Apply<N> spine = head.template is<Apply>() ? head.template get<Apply>() : Apply<N>{head, {}};
      spine.arguments.push_back({part(it.argument), it.brackets});
      return spine;
    }
    if (it.term->form() == form<Case>) return stuck_case(it, *it.term);
    if (it.term->form() == form<Meta>) return text(*it.term);
    if (it.term->form() == form<Contra>) return Contra<N>{part(it.subject)};
    return Subst<N>{part(fold(body_of_subst(*it.term))), part(it.subject)};
  }

  std::optional<Term<N>> name_of(const Cell& cell) const {
    const auto index = &cell == state.spelt_out ? std::nullopt : known.find(&cell);
    if (!index) return std::nullopt;
    state.mentioned.insert(&cell);
    return Term<N>(Var<N>{*index});
  }

  Term<N> read(Value value) const {
    const bool may_be_let = value->kind != Kind::variable && unfolding == Unfolding::none;
    if (auto name = may_be_let ? name_of(*value) : std::nullopt) return *name;
    if (const Definition* definition = definition_of(*value)) return Ref<N>{definition};
    if (const auto written = text_of(*value))
      return value->kind == Kind::folded ? type_text(*written) : text(*written);
    switch (value->kind) {
      case Kind::function: return function(std::move(value));
      case Kind::constructor:
        return is_successor(*value) ? successors(std::move(value)) : constructor(value->as<Compound>());
      case Kind::numeral: return Numeral<N>{value->as<Number>().value, {}};
      case Kind::datatype: return datatype(value->as<Compound>());
      case Kind::equality: return equation(value->as<Compound>().fields());
      case Kind::pi: return function_type(value);
      case Kind::universe: return Constant<N>{Keyword::type};
      case Kind::refl: return Constant<N>{Keyword::refl};
      case Kind::trustme: return Constant<N>{Keyword::trustme};
      case Kind::hole: return Constant<N>{Keyword::printme};
      case Kind::variable: return name_of(*value).value_or(Gap<N>{value->as<Variable>().name});
      case Kind::postulate: return Ref<N>{value->as<Postulate>().definition};
      case Kind::stuck: return stuck(value->as<Stuck>());
      default: return Gap<N>{};
    }
  }
};

}  // namespace

Term<N> read_back_in(ReadBack& state, Known<N> known, Value value, Unfolding unfolding) {
  rebound::check_stack();
  if (state.nodes_left == 0) return Gap<N>{};
  --state.nodes_left;
  const Entered entered(state, definition_of(*value));
  if (!entered.is_first() || !state.evaluator.budget().step()) {
    if (state.evaluator.budget().stopped() != Stop::none) throw Stopped();
    unfolding = Unfolding::none;
  }
  Value seen = Reader<N>{state, known, unfolding}.look_at(std::move(value));
  return Reader<N>{state, known, unfolding == Unfolding::head ? Unfolding::none : unfolding}.read(
      std::move(seen));
}

Term<N> read_normal_form_in(ReadBack& state, Known<N> known, const Value& value) {
  const Evaluator::CompilingAtOnce compiling(state.evaluator);
  const Definition* definition = definition_of(*value);
  // The value of a recursive definition is shared with its own parts.
  if (value->kind != Kind::folded || value->as<Folded>().result ||
      (definition != nullptr && definition->is_used_early))
    return read_back(state, known, value, Unfolding::all);
  return read_back(state, known, make<Closed>(Kind::thunk, value->as<Folded>().closure), Unfolding::all);
}

}  // namespace pi
