#include "typecheck/engine/conversion.hpp"

#include <rebound/equality.hpp>

#include "typecheck/engine/function.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

/// Steps that a comparison may spend on guesses before it has done any other work.
constexpr std::uint64_t initial_credit = 1 << 15;
constexpr std::uint64_t smallest_guess = 256;
/// What a guess costs, in steps, before it has compared anything.
constexpr std::uint64_t cost_of_looking = 16;
/// A proof that took fewer steps is cheaper to repeat than to remember.
constexpr std::uint64_t steps_worth_remembering = 64;
/// Two recursive functions that are stuck can be compared branch by branch for ever.
constexpr unsigned deepest_branches = 1000;

/// `Gap` for a value without text.
std::uint8_t form_of_text(const Cell& cell) {
  if (cell.kind == Kind::call) return cell.as<Call>().routine->text.form();
  if (cell.kind == Kind::thunk) return cell.as<Closed>().closure.form();
  return cell.kind == Kind::folded ? cell.as<Folded>().closure.form() : form<Gap>;
}

/// A thunk that only the comparison holds is run without being updated.
[[gnu::always_inline]] inline bool force_owned(Evaluator& evaluator, Value& value) {
  if (value->kind == Kind::call && value.is_unique()) {
    Machine& machine = *value->as<Call>().routine->machine;
    value = evaluate_unshared(machine, std::move(value));
    if (!value) return false;
  }
  return evaluator.force_in_place(value);
}

/// This runs for each node of a long comparison. Calls from two places are left to the guess.
[[gnu::always_inline]] inline bool same_call(const Call& a, const Call& b) {
  return a.routine == b.routine && std::equal(a.inputs(), a.inputs() + a.count, b.inputs());
}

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

/// The function that the head of an application names, if it is one that could be unfolded.
template <class N> const Cell* unfoldable_head(const Env<N>& env, const Apply<N>& call) {
  if (const auto* name = call.head.template as<Ref>()) return as_definition(*name->global).value.get();
  const auto* variable = call.head.template as<Var>();
  const Cell* head = variable == nullptr ? nullptr : settled(env[variable->index]).get();
  return head != nullptr && (head->kind == Kind::function || definition_of(*head) != nullptr) ? head
                                                                                              : nullptr;
}

bool depends_on_brackets(const Cell& head) {
  const Definition* definition =
      head.kind == Kind::postulate ? head.as<Postulate>().definition : definition_of(head);
  return definition != nullptr && definition->type_building_parameters > 0;
}

}  // namespace

bool have_same_text(const Value& a, const Value& b) {
  const std::uint8_t form_of_both = form_of_text(*a);
  if (form_of_both == form<Gap> || form_of_both != form_of_text(*b)) return false;
  const std::optional<Closure> left = text_of(*a);
  const std::optional<Closure> right = text_of(*b);
  return left && right && same_closure(*left, *right);
}

std::optional<Conversion::Difference> Conversion::difference(const Value& a, const Value& b) {
  if (a == b) return std::nullopt;
  query_ = {.first_step = budget_.steps()};
  if (!equal_values_.empty()) equal_values_ = {};  // they may have needed a refinement that has ended
  const Answer answer = compare(a, b);
  if (answer == Answer::given_up) throw Stopped();
  if (answer == Answer::equal) return std::nullopt;
  return std::move(query_.difference);
}

// The last part of each value is compared by the loop, so that a long list or numeral takes no stack.
Conversion::Answer Conversion::compare(Value a, Value b) {
  if (rebound::stack_is_low()) budget_.stop(Stop::stack);
  const Pair definitions{definition_of(*a), definition_of(*b)};
  const bool are_definitions = definitions.first != nullptr && definitions.second != nullptr;
  if (are_definitions && (a == b || equal_definitions_.contains(definitions))) return Answer::equal;
  const std::uint64_t first_step = budget_.steps();
  std::pair<Value, Value> shared;
  Answer answer = Answer::compare_next;
  for (bool is_first = true; answer == Answer::compare_next; is_first = false) {
    if (!budget_.step()) return Answer::given_up;
    if (a == b || (a->is_suspended() && b->is_suspended() && are_equal_unevaluated(a, b))) break;
    if (!force_owned(evaluator_, a) || !force_owned(evaluator_, b)) return Answer::given_up;
    if (a == b) break;
    if (!a.is_unique() && !b.is_unique()) {
      if (!equal_values_.empty() && equal_values_.contains({a.get(), b.get()})) break;
      if (is_first) shared = {a, b};
    }
    answer = compare_heads(a, b);
  }
  if (answer == Answer::different && query_.guess_depth == 0 && !query_.difference.left) {
    query_.difference.left = std::move(a);
    query_.difference.right = std::move(b);
  }
  if (answer == Answer::different || answer == Answer::given_up) return answer;
  if (are_definitions) equal_definitions_.insert(definitions);
  if (shared.first && budget_.steps() - first_step >= steps_worth_remembering) {
    const Pair key{shared.first.get(), shared.second.get()};
    equal_values_.emplace(key, std::move(shared));
  }
  return Answer::equal;
}

[[gnu::always_inline]] inline bool Conversion::are_equal_unevaluated(const Value& a, const Value& b) {
  const std::uint8_t form_of_both = form_of_text(*a);
  if (form_of_both != form_of_text(*b)) return false;
  const bool are_calls = a->kind == Kind::call && b->kind == Kind::call && form_of_both == form<Apply>;
  return (are_calls ? same_call(a->as<Call>(), b->as<Call>()) : have_same_text(a, b)) ||
         (form_of_both == form<Apply> && steps_for_guess() >= smallest_guess && arguments_are_equal(a, b));
}

/// With `compare_next`, `a` and `b` have become the last parts, and all others are equal.
[[gnu::always_inline]] inline Conversion::Answer Conversion::compare_heads(Value& a, Value& b) {
  const auto equal_if = [](bool condition) { return condition ? Answer::equal : Answer::different; };
  const auto next = [&](Value left, Value right) {
    a = std::move(left);
    b = std::move(right);
    return a && b ? Answer::compare_next : Answer::given_up;
  };
  if (a->kind == Kind::numeral && b->kind == Kind::numeral)
    return equal_if(a->as<Number>().value == b->as<Number>().value);
  if (Constructed::covers(*a) && Constructed::covers(*b)) return compare_fields(a, b);
  if (a->kind != b->kind) return Answer::different;
  switch (a->kind) {
    case Kind::datatype:
      if (&datatype_of(a) != &datatype_of(b)) return Answer::different;
      [[fallthrough]];
    case Kind::equality: {
      // Bracketed parameters count too: a constructor's equation can tell `T [True]` from `T [False]`.
      const std::span left = a->as<Compound>().fields();
      const std::span right = b->as<Compound>().fields();
      if (left.size() != right.size() || left.empty()) return equal_if(left.size() == right.size());
      for (std::size_t i = 0; i + 1 < left.size(); ++i) {
        if (left[i] == right[i]) continue;
        if (const Answer part = compare(left[i], right[i]); part != Answer::equal) return part;
      }
      return next(left.back(), right.back());
    }
    case Kind::pi: {
      const FunctionType left(a);
      const FunctionType right(b);
      if (!evaluator_.brackets_agree(left.binder().brackets, right.binder().brackets))
        return Answer::different;
      if (const Answer domains = compare(left.domain(), right.domain()); domains != Answer::equal)
        return domains;
      const Value x = evaluator_.fresh_variable(left.binder().name);
      return next(left.codomain(x), right.codomain(x));
    }
    case Kind::function: {
      const Value x = evaluator_.fresh_variable(next_parameter(a->as<Function>()).name);
      return next(apply_later(a, x), apply_later(b, x));
    }
    case Kind::stuck: return compare_stuck(a, b);
    case Kind::postulate: return equal_if(a->as<Postulate>().definition == b->as<Postulate>().definition);
    case Kind::variable:
    case Kind::unknown: return Answer::different;
    default: return Answer::equal;
  }
}

[[gnu::always_inline]] inline Conversion::Answer Conversion::compare_fields(Value& a, Value& b) {
  const Constructed left(*a);
  const Constructed right(*b);
  if (left.name() != right.name() || left.size() != right.size()) return Answer::different;
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (!evaluator_.brackets_agree(left.brackets(i), right.brackets(i))) return Answer::different;
    if (evaluator_.is_irrelevant(left.brackets(i))) continue;
    if (i + 1 == left.size()) {
      a = left[i];
      b = right[i];
      return Answer::compare_next;
    }
    if (const Answer part = compare(left[i], right[i]); part != Answer::equal) return part;
  }
  return Answer::equal;
}

[[gnu::always_inline]] inline Conversion::Answer Conversion::compare_stuck(Value& a, Value& b) {
  const Stuck& left = a->as<Stuck>();
  const Stuck& right = b->as<Stuck>();
  const auto form_of = [](const Stuck& stuck) { return stuck.term ? stuck.term->form() : form<Apply>; };
  if (form_of(left) != form_of(right)) return Answer::different;
  // To the user, `f x` differs from `g x` as a whole, and a stuck call has no branches.
  const auto as_a_whole = [&](Answer answer) {
    if (answer == Answer::different && query_.guess_depth == 0) query_.difference.left = {};
    return answer;
  };
  if (left.subject != right.subject) {
    if (const Answer heads = compare(left.subject, right.subject); heads != Answer::equal)
      return as_a_whole(heads);
  }
  const auto body = [](const auto& env, auto subst) {
    return fold(Closure(env, subst.template as<Subst>()->body));
  };
  if (left.term && right.term) {
    if (left.term->form() == form<Case>) return as_a_whole(compare_branches(*left.term, *right.term));
    if (left.term->form() == form<Contra>) return Answer::equal;
    return compare(left.term->open(body), right.term->open(body));
  }
  if (!evaluator_.brackets_agree(left.brackets, right.brackets)) return Answer::different;
  if (evaluator_.is_irrelevant(left.brackets) && !depends_on_brackets(*left.blocker)) return Answer::equal;
  a = left.argument;
  b = right.argument;
  return Answer::compare_next;
}

Conversion::Answer Conversion::compare_branches(const Closure& a, const Closure& b) {
  if (same_closure(a, b)) return Answer::equal;
  if (query_.branch_depth == deepest_branches) {
    query_.difference.gave_up = true;
    return Answer::different;
  }
  ++query_.branch_depth;
  const Answer answer = a.open([&](const auto& left_env, auto left_case) {
    return b.open([&](const auto& right_env, auto right_case) {
      const auto& left = left_case.template as<Case>()->branches;
      const auto& right = right_case.template as<Case>()->branches;
      if (left.size() != right.size()) return Answer::different;
      for (std::size_t i = 0; i < left.size(); ++i) {
        if (left[i].pattern() != right[i].pattern()) return Answer::different;
        Values variables;
        for (const Binder& binder : left[i].pattern().binders()) {
          variables.push_back(evaluator_.fresh_variable(binder.name));
        }
        const auto variable = [&](std::uint32_t position) { return variables[position]; };
        const Answer bodies = compare(fold(rebound::close_with(left[i], left_env, variable)),
                                      fold(rebound::close_with(right[i], right_env, variable)));
        if (bodies != Answer::equal) return bodies;
      }
      return Answer::equal;
    });
  });
  --query_.branch_depth;
  return answer;
}

/// The guess that `f a` equals `f b` because `a` equals `b`. Without it stuck recursive calls unfold for
/// ever; without a bound on it, an unused argument that diverges would hang the comparison.
bool Conversion::arguments_are_equal(const Value& a, const Value& b) {
  const std::uint64_t ration = steps_for_guess();
  const std::optional<Closure> left_text = text_of(*a);
  const std::optional<Closure> right_text = text_of(*b);
  if (!left_text || !right_text) return false;
  return left_text->open([&]<class L>(const Env<L>& left_env, TermView<L> left_call) {
    return right_text->open([&]<class R>(const Env<R>& right_env, TermView<R> right_call) {
      const Apply<L>& left = left_call.template get<Apply>();
      const Apply<R>& right = right_call.template get<Apply>();
      const Cell* head = unfoldable_head(left_env, left);
      if (head == nullptr || head != unfoldable_head(right_env, right) ||
          left.arguments.size() != right.arguments.size()) {
        query_.wasted_steps += cost_of_looking;
        return false;
      }
      const std::uint64_t first_step = budget_.steps();
      const Budget::Ration bound(budget_, ration);
      ++query_.guess_depth;
      const bool all_equal =
          std::ranges::equal(left.arguments, right.arguments, [&](const auto& x, const auto& y) {
            if (evaluator_.is_irrelevant(x.brackets) && x.brackets == y.brackets &&
                !depends_on_brackets(*head))
              return true;
            return compare(delay<L>(left_env, x.term), delay<R>(right_env, y.term)) == Answer::equal;
          });
      if (--query_.guess_depth == 0 && !all_equal)
        query_.wasted_steps += budget_.steps() - first_step + cost_of_looking;
      return all_equal;
    });
  });
}

/// Failed guesses may cost an eighth of the other work, beyond a first credit.
std::uint64_t Conversion::steps_for_guess() const {
  if (query_.guess_depth > 0) return budget_.rationed_steps() / 8 * 7;
  const std::uint64_t credit = initial_credit + (budget_.steps() - query_.first_step) / 9;
  const std::uint64_t left = credit - std::min(credit, query_.wasted_steps);
  // Under stuck branches only a guess can end the comparison, so each level tries twice as hard.
  const bool must_guess = query_.branch_depth > 0 && !query_.difference.gave_up;
  return std::max(left / 2, must_guess ? smallest_guess << std::min(query_.branch_depth, 20U) : 0);
}

}  // namespace pi
