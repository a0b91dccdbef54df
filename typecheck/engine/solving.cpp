// Where conversion meets metavariables.
#include "typecheck/engine/conversion.hpp"
#include "typecheck/engine/injectivity.hpp"
#include "typecheck/engine/rounds.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

template <class N> const Definition* called_by(const Bindings<N>& env, const Apply<N>& call) {
  if (const auto* name = call.head.template as<Ref>())
    return definition_of(*as_definition(*name->global).value);
  const auto* variable = call.head.template as<Var>();
  return variable == nullptr ? nullptr : definition_of(*env[variable->index]);
}

}  // namespace

/// A guess may fail, and what it has compared need not be equal, so it solves nothing.
Conversion::Answer Conversion::solve_or_put_off(const Value& a, const Value& b) {
  if (query_.solver == nullptr)
    return Answer::different;  // the metavariable is left from a declaration with a hole
  if (query_.guess_depth > 0)
    return have_same_text(a, b) ? Answer::equal : (++query_.blocked_guesses, Answer::given_up);
  // A part that has been put off may be the type of these two.
  const Sides sides = query_.untyped_depth > 0 || query_.put_off > 0 ? Sides::untyped : Sides::typed;
  if (!query_.solver->solve(a, b, sides)) return put_off(a, b);
  query_.blocked_guesses = 0;
  return Answer::equal;
}

Conversion::Answer Conversion::put_off(const Value& a, const Value& b) {
  ++query_.put_off;
  query_.blocked_guesses = 0;
  query_.solver->put_off(a, b);
  return Answer::equal;
}

/// For two calls of one definition: solves in the arguments that must be equal, and says whether that is all.
bool Conversion::have_equal_injective_arguments(const Value& a, const Value& b) {
  if (form_of_text(*a) != form<Apply> || form_of_text(*b) != form<Apply>) return false;
  const std::optional<Closure> left_text = text_of(*a);
  const std::optional<Closure> right_text = text_of(*b);
  if (!left_text || !right_text) return false;
  return left_text->open([&]<class L>(const Bindings<L>& left_env, TermView<L> left_call) {
    return right_text->open([&]<class R>(const Bindings<R>& right_env, TermView<R> right_call) {
      const Arguments<L>& left = left_call.template get<Apply>().arguments;
      const Arguments<R>& right = right_call.template get<Apply>().arguments;
      const Definition* function = called_by(left_env, left_call.template get<Apply>());
      if (function == nullptr || function != called_by(right_env, right_call.template get<Apply>()) ||
          left.size() != right.size())
        return false;
      const std::uint64_t injective = injective_arguments(evaluator_, *function, left.size());
      if (injective == 0) return false;
      // An argument that is not compared may be the type of one that is.
      const bool is_whole = injective + 1 == std::uint64_t{1} << left.size();
      for (std::size_t i = 0; i < left.size(); ++i) {
        if ((injective >> i & 1U) == 0) continue;
        const Value x = fold<L>(left_env, left[i].term);
        const Value y = fold<R>(right_env, right[i].term);
        if (x == y || (is_whole ? compare(x, y) : compare_untyped(x, y)) == Answer::equal) continue;
        query_.difference = {};  // unfolding finds it again, or finds that only eta stood between them
        return false;
      }
      return is_whole;
    });
  });
}

/// For one stuck case whose relevant values at `blocked` wait for a metavariable, as in `length [?A] xs` and
/// `length [A] xs`. Its branches may solve that. If instead they hand the two on for ever, these must be
/// equal.
Conversion::Answer Conversion::compare_blocked(const Closure& a, const Closure& b, std::size_t blocked,
                                               std::uint64_t round) {
  constexpr std::uint64_t most_rounds = 4;
  constexpr std::uint64_t most_steps = 4096;
  if (query_.guess_depth > 0) return Answer::given_up;
  if (round == 1) return Answer::compare_next;
  const Value left = relevant_values_of_bodies(evaluator_, a)[blocked];
  const Value right = relevant_values_of_bodies(evaluator_, b)[blocked];
  const auto is_handed_on = [&] {
    const Budget::Ration bound(budget_, most_steps);
    return never_meet(evaluator_, a, b, blocked);
  };
  if (!is_handed_on())
    return round < most_rounds || query_.solver == nullptr ? Answer::compare_next : put_off(left, right);
  const unsigned put_off_before = query_.put_off;
  const Answer answer = compare_untyped(left, right);
  return answer == Answer::equal && query_.put_off == put_off_before ? Answer::compare_next : answer;
}

}  // namespace pi
