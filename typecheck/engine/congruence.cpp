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

  template <class N> void add(const Bindings<N>& env, const Arguments<N>& arguments, bool brackets_count) {
    for (const Argument<N>& argument : arguments) {
      if (brackets_count || !evaluator.is_irrelevant(argument.brackets)) add({env, argument.term});
    }
  }

  template <class N> void add_under(const Bindings<N>& env, const auto& binder) {
    add(rebound::close_with(binder, env, [](std::uint32_t) { return Value(); }));
  }

  template <class N> void add_use(const Bindings<N>& env, const Meta<N>& use) {
    for (const Term<N>& argument : use.arguments) add({env, argument});
    if (unsolved == nullptr || use.variable == nullptr) return;
    const MetaState& variable = state_of(*use.variable);
    if (!variable.solution) return unsolved->push_back(&variable);
    const MetaStates& parts = variable.unsolved_parts();
    unsolved->insert(unsolved->end(), parts.begin(), parts.end());
  }

  void add_bodies(const Closure& text) {
    if (text.form() == form<Subst>) return add(body_of_subst(text));
    text.open([&](const auto& env, auto term) {
      for (const auto& branch : term.template get<Case>().branches) add_under(env, branch);
    });
  }

  void add(const Closure& text) {
    rebound::check_stack();
    text.open([&]<class N>(const Bindings<N>& env, TermView<N> term) {
      term.match(
          [&](const Var<N>& it) {
            if (const Value& value = env[it.index]) found.push_back(value);
          },
          [&](const Pi<N>& it) { add({env, it.domain}), add_under(env, it.codomain); },
          [&](const Lambda<N>& it) { add_under(env, it.body); },
          [&](const Apply<N>& it) {
            const Ref<N>* name = it.head.template as<Ref>();
            add({env, it.head});
            add(env, it.arguments,
                name != nullptr && depends_on_brackets(*as_definition(*name->global).value));
          },
          [&](const Data<N>& it) { add(env, it.arguments, true); },
          [&](const Construct<N>& it) { add(env, it.arguments, false); },
          [&](const Annotation<N>& it) { add({env, it.term}); },
          [&](const Equality<N>& it) { add({env, it.left}), add({env, it.right}); },
          [&](const Let<N>& it) { add({env, it.value}), add_under(env, it.body); },
          [&](const Case<N>& it) { add({env, it.scrutinee}), add_bodies(text); },
          [&](const Subst<N>& it) { add({env, it.proof}), add_bodies(text); },
          [&](const Contra<N>& it) { add({env, it.proof}); }, [&](const Meta<N>& it) { add_use(env, it); },
          [](const auto&) {});
    });
  }
};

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
  const std::optional<Closure> left = text_of(*a);
  const std::optional<Closure> right = text_of(*b);
  return left && right && same_closure(*left, *right);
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
  std::vector<Value> parts{value};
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
