#include "typecheck/engine/congruence.hpp"

#include <rebound/equality.hpp>

#include "typecheck/engine/function.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

/// Collects the values of free variables. A variable that is bound on the way has none.
struct RelevantValues {
  const Evaluator& evaluator;
  Values& found;
  MetaStates* unsolved = nullptr;

  void add(const Closure& text) const;
  void add_bodies(const Closure& text) const;
};

void add_relevant_in(const RelevantValues& values, const Bindings<N>& env, TermView<N> term);
constexpr auto add_relevant = rebound::generic<add_relevant_in>;

/// The parts of one term.
template <class N> struct RelevantParts {
  const RelevantValues& values;
  const Bindings<N>& env;

  [[gnu::always_inline]] void add(TermView<N> term) const {
    if (const auto* variable = term.template as<Var>()) {
      if (const Value& value = env[variable->index]) values.found.push_back(value);
    } else if (!term.template is<Ref>()) {
      add_relevant(values, env, term);
    }
  }

  void add(const Arguments<N>& arguments, bool brackets_count) const {
    for (const Argument<N>& argument : arguments) {
      if (brackets_count || !values.evaluator.is_irrelevant(argument.brackets)) add(argument.term);
    }
  }

  void add_under(const auto& binder) const {
    values.add(rebound::close_with(binder, env, [](std::uint32_t) { return Value(); }));
  }

  void add_use(const Meta<N>& use) const {
    for (const Term<N>& argument : use.arguments) add(argument);
    if (values.unsolved == nullptr || use.variable == nullptr) return;
    const MetaState& variable = state_of(*use.variable);
    if (!variable.solution) return values.unsolved->push_back(&variable);
    const MetaStates& parts = variable.unsolved_parts();
    values.unsolved->insert(values.unsolved->end(), parts.begin(), parts.end());
  }

  void add_bodies(TermView<N> term) const {
    if (const auto* subst = term.template as<Subst>()) return add(subst->body);
    for (const Branch<N>& branch : term.template get<Case>().branches) add_under(branch);
  }
};

void add_relevant_in(const RelevantValues& values, const Bindings<N>& env, TermView<N> term) {
  rebound::check_stack();
  const RelevantParts<N> parts{values, env};
  if (const Apply<N>* call = term.as<Apply>()) {
    const Ref<N>* name = call->head.as<Ref>();
    parts.add(call->head);
    return parts.add(call->arguments,
                     name != nullptr && depends_on_brackets(*as_definition(*name->global).value));
  }
  term.match([&](const Var<N>&) { parts.add(term); },
             [&](const Pi<N>& it) { parts.add(it.domain), parts.add_under(it.codomain); },
             [&](const Lambda<N>& it) { parts.add_under(it.body); },
             [&](const Data<N>& it) { parts.add(it.arguments, true); },
             [&](const Construct<N>& it) { parts.add(it.arguments, false); },
             [&](const Annotation<N>& it) { parts.add(it.term); },
             [&](const Equality<N>& it) { parts.add(it.left), parts.add(it.right); },
             [&](const Let<N>& it) { parts.add(it.value), parts.add_under(it.body); },
             [&](const Case<N>& it) { parts.add(it.scrutinee), parts.add_bodies(term); },
             [&](const Subst<N>& it) { parts.add(it.proof), parts.add_bodies(term); },
             [&](const Contra<N>& it) { parts.add(it.proof); }, [&](const Meta<N>& it) { parts.add_use(it); },
             [](const auto&) {});
}

void RelevantValues::add(const Closure& text) const {
  text.open(
      [&]<class M>(const Bindings<M>& env, TermView<M> term) { RelevantParts<M>{*this, env}.add(term); });
}

void RelevantValues::add_bodies(const Closure& text) const {
  text.open([&]<class M>(const Bindings<M>& env, TermView<M> term) {
    RelevantParts<M>{*this, env}.add_bodies(term);
  });
}

/// The term of a thunk, where no copy has to be made of it.
const Closure* stored_text(const Cell& cell) {
  if (cell.kind == Kind::thunk) return &cell.as<Closed>().closure;
  return cell.kind == Kind::folded ? &cell.as<Folded>().closure : nullptr;
}

ValuePairs fields_side_by_side(const Evaluator& evaluator, const Constructed& a, const Constructed& b) {
  ValuePairs fields;
  if (a.name() != b.name() || a.size() != b.size()) return fields;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!evaluator.is_irrelevant(a.brackets(i))) fields.emplace_back(a[i], b[i]);
  }
  return fields;
}

ValuePairs stuck_parts_side_by_side(Evaluator& evaluator, const Stuck& a, const Stuck& b) {
  ValuePairs parts;
  if (a.term.has_value() != b.term.has_value()) return parts;
  if (a.term && b.term) {
    parts = bodies_side_by_side(evaluator, *a.term, *b.term).value_or(ValuePairs());
  } else if (!evaluator.is_irrelevant(a.brackets)) {
    parts.emplace_back(a.argument, b.argument);
  }
  parts.emplace_back(a.subject, b.subject);
  return parts;
}

}  // namespace

bool same_closure(const Closure& a, const Closure& b) {
  constexpr std::size_t most_nodes = 64;
  if (a.form() != b.form()) return false;
  return a.open([&](const auto& left_env, auto left) {
    return b.open([&](const auto& right_env, auto right) {
      const auto same = [&](auto i, auto j) { return settled(left_env[i]) == settled(right_env[j]); };
      return rebound::equal_up_to(left, right, same, most_nodes);
    });
  });
}

bool have_same_text(const Value& a, const Value& b) {
  const std::uint8_t form_of_both = form_of_text(*a);
  if (form_of_both == form<Gap> || form_of_both != form_of_text(*b)) return false;
  if (const Closure *left = stored_text(*a), *right = stored_text(*b); left != nullptr && right != nullptr)
    return same_closure(*left, *right);
  const std::optional<Closure> left = text_of(*a);
  const std::optional<Closure> right = text_of(*b);
  return left && right && same_closure(*left, *right);
}

bool have_same_text_inside_annotations(const Value& a, const Value& b) {
  const auto inside = [](const Value& value) {
    const Closure* text = stored_text(*value);
    if (text == nullptr || text->form() != form<Annotation>) return value;
    return text->open([]<class M>(const Bindings<M>& env, TermView<M> term) {
      return fold<M>(env, term.template get<Annotation>().term);
    });
  };
  const Value left = inside(a);
  const Value right = inside(b);
  return left == right || have_same_text(left, right);
}

bool are_one_datatype(const Value& a, const Value& b) {
  if (a->kind != Kind::datatype || b->kind != Kind::datatype || &datatype_of(a) != &datatype_of(b))
    return false;
  return std::ranges::equal(
      a->as<Compound>().fields(), b->as<Compound>().fields(),
      [](const Value& left, const Value& right) { return left == right || have_same_text(left, right); });
}

bool depends_on_brackets(const Cell& function) {
  const Definition* definition =
      function.kind == Kind::postulate ? function.as<Postulate>().definition : definition_of(function);
  return definition != nullptr && definition->builds_type();
}

Values relevant_values(const Evaluator& evaluator, const Closure& text) {
  Values found;
  RelevantValues{evaluator, found}.add(text);
  return found;
}

Values relevant_values_of_bodies(const Evaluator& evaluator, const Closure& text) {
  Values found;
  RelevantValues{evaluator, found}.add_bodies(text);
  return found;
}

void add_unsolved(Evaluator& evaluator, const Value& value, MetaStates& unsolved) {
  boost::unordered_flat_set<const Cell*> visited;
  Sequence<Value> parts{value};
  for (std::size_t next = 0; next < parts.size(); ++next) {
    evaluator.budget().step_or_throw();
    const Value part = parts[next];
    if (part->kind == Kind::variable || definition_of(*part) != nullptr || !visited.insert(part.get()).second)
      continue;
    std::optional<Closure> text = text_of(*part);
    if (part->kind == Kind::pi) text = part->as<Closed>().closure;
    if (part->kind == Kind::function) text = part->as<Function>().lambda;
    if (part->kind == Kind::stuck) text = part->as<Stuck>().term;
    if (Values found; text) RelevantValues{evaluator, found, &unsolved}.add(*text);
    add_parts(*part, parts);
  }
}

std::optional<ValuePairs> bodies_side_by_side(Evaluator& evaluator, const Closure& a, const Closure& b) {
  if (a.form() != b.form()) return std::nullopt;
  ValuePairs bodies;
  if (a.form() == form<Subst>) bodies.emplace_back(fold(body_of_subst(a)), fold(body_of_subst(b)));
  if (a.form() != form<Case>) return bodies;
  const bool are_alike = a.open([&](const auto& left_env, auto left_case) {
    return b.open([&](const auto& right_env, auto right_case) {
      const auto add = [&](const auto& left, const auto& right) {
        if (left.pattern() != right.pattern()) return false;
        Values variables;
        for (const Binder& binder : left.pattern().binders())
          variables.push_back(evaluator.fresh_variable(binder.name));
        const auto variable = [&](std::uint32_t position) { return variables[position]; };
        bodies.emplace_back(fold(rebound::close_with(left, left_env, variable)),
                            fold(rebound::close_with(right, right_env, variable)));
        return true;
      };
      return std::ranges::equal(left_case.template get<Case>().branches,
                                right_case.template get<Case>().branches, add);
    });
  });
  return are_alike ? std::optional(std::move(bodies)) : std::nullopt;
}

ValuePairs parts_side_by_side(Evaluator& evaluator, const Value& a, const Value& b) {
  if (Constructed::covers(*a) && Constructed::covers(*b))
    return fields_side_by_side(evaluator, Constructed(*a), Constructed(*b));
  ValuePairs parts;
  if (a->kind != b->kind) return parts;
  if (a->kind == Kind::stuck) return stuck_parts_side_by_side(evaluator, a->as<Stuck>(), b->as<Stuck>());
  if (a->kind == Kind::pi) {
    const Value x = evaluator.fresh_variable({});
    parts.emplace_back(FunctionType(a).domain(), FunctionType(b).domain());
    parts.emplace_back(FunctionType(a).codomain(x), FunctionType(b).codomain(x));
  } else if (a->kind == Kind::function) {
    const Value x = evaluator.fresh_variable({});
    parts.emplace_back(apply_later(a, x), apply_later(b, x));
  } else if ((a->kind == Kind::datatype || a->kind == Kind::equality) && a->count == b->count) {
    for (std::size_t i = 0; i < a->count; ++i)
      parts.emplace_back(a->as<Compound>().fields()[i], b->as<Compound>().fields()[i]);
  }
  return parts;
}

}  // namespace pi
