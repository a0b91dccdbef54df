// Answers that need no evaluation of the two terms. Each attempt has a ration, because it may look at an
// argument that diverges and is never used. Running out decides nothing: the rations grow with the
// comparison.
#include <bit>

#include "typecheck/engine/conversion.hpp"
#include "typecheck/engine/rounds.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

/// Steps that a comparison may spend on failed guesses before it has done any other work.
constexpr std::int64_t initial_credit = 1 << 15;
/// After that, it earns one for so many steps.
constexpr std::uint64_t steps_for_credit = 16;
constexpr std::uint64_t smallest_guess = 256;
/// What a guess costs, in steps, before it has compared anything.
constexpr std::int64_t cost_of_looking = 16;

/// The function that the head of an application names, if it is one that could be unfolded.
template <class N> const Cell* unfoldable_head(const Bindings<N>& env, const Apply<N>& call) {
  if (const auto* name = call.head.template as<Ref>()) return as_definition(*name->global).value.get();
  const auto* variable = call.head.template as<Var>();
  const Cell* head = variable == nullptr ? nullptr : settled(env[variable->index]).get();
  return head != nullptr && (head->kind == Kind::function || definition_of(*head) != nullptr) ? head
                                                                                              : nullptr;
}

/// The value as it was before it was run, as far as that is known.
Value afresh(const Value& value) {
  const std::optional<Closure> text = definition_of(*value) == nullptr ? text_of(*value) : std::nullopt;
  return text ? fold(*text) : value;
}

/// Whether there is no telling what running the value has cost, or would cost below its head.
bool was_run_before(const Cell& cell) { return cell.kind == Kind::folded && cell.as<Folded>().result; }

/// One side of a search, with the positions that it has passed, by their terms.
struct Trail {
  Unfolder unfolder;
  boost::unordered_flat_map<const void*, std::vector<Unfolder::Position>> passed;

  bool is_moving() const { return unfolder.state() == Unfolder::State::moving; }
};

}  // namespace

// Rations

template <class Attempt> Conversion::Answer Conversion::guess(std::uint64_t steps, Attempt attempt) {
  const Budget::Ration bound(budget_, steps);
  ++query_.guess_depth;
  const Answer answer = attempt();
  --query_.guess_depth;
  return answer;
}

/// A guess in which every shortcut is tried before evaluation.
template <class Attempt> Conversion::Answer Conversion::search(std::uint64_t steps, Attempt attempt) {
  const bool was_on_credit = std::exchange(query_.is_on_credit, true);
  const std::uint64_t next_guess = std::exchange(query_.next_guess, 0);
  const unsigned depth = std::exchange(query_.guess_depth, 0);
  query_.is_searching = true;
  const Answer answer = guess(steps, attempt);
  query_.is_searching = false;
  query_.guess_depth = depth;
  query_.next_guess = next_guess;
  query_.is_on_credit = was_on_credit;
  return answer;
}

/// A guess inside another leaves it some steps to fall back on. Those of any depth add up to half.
std::uint64_t Conversion::nested_share() const {
  const std::uint64_t level = query_.guess_depth + 1;
  const std::uint64_t steps = budget_.rationed_steps();
  return query_.guess_depth == 0 ? steps : steps - steps / (level * level);
}

std::uint64_t Conversion::credit() const {
  const auto earned = static_cast<std::int64_t>((budget_.steps() - query_.first_step) / steps_for_credit);
  return static_cast<std::uint64_t>(std::max<std::int64_t>(initial_credit + query_.extra_credit + earned, 0));
}

void Conversion::change_credit(std::int64_t steps) {
  if (query_.is_on_credit) return;
  query_.extra_credit += steps;
  const std::int64_t lacking = 2 * std::int64_t{smallest_guess} - initial_credit - query_.extra_credit;
  query_.next_guess =
      lacking <= 0 ? 0 : query_.first_step + static_cast<std::uint64_t>(lacking) * steps_for_credit;
}

void Conversion::remember_meeting(const Value& a, const Value& b) {
  if (!a.is_unique() && !b.is_unique()) met_unevaluated_.try_emplace({a.get(), b.get()}, a, b);
}

// Congruence

Conversion::Congruence Conversion::compare_values(const Values& left, const Values& right) {
  constexpr std::size_t most_recent = 16;
  for (std::size_t i = 0; i < left.size(); ++i) {
    bool is_known = settled(left[i]) == settled(right[i]);
    for (std::size_t j = i - std::min(i, most_recent); j < i && !is_known; ++j)
      is_known = left[j] == left[i] && right[j] == right[i];
    if (is_known) continue;
    if (const Answer answer = compare(left[i], right[i]); answer != Answer::equal) return {answer, i};
  }
  return {Answer::equal};
}

/// `f a ...` and `f b ...`, argument by argument.
Conversion::Answer Conversion::compare_calls(const Closure& a, const Closure& b) {
  return a.open([&]<class L>(const Bindings<L>& left_env, TermView<L> left_call) {
    return b.open([&]<class R>(const Bindings<R>& right_env, TermView<R> right_call) {
      const Apply<L>& left = left_call.template get<Apply>();
      const Apply<R>& right = right_call.template get<Apply>();
      const auto are_equal = [&](const Term<L>& x, const Term<R>& y) {
        return compare(delay<L>(left_env, x), delay<R>(right_env, y)) == Answer::equal;
      };
      if (left.arguments.size() != right.arguments.size()) return Answer::different;
      const Cell* head = unfoldable_head(left_env, left);
      if (head == nullptr || head != unfoldable_head(right_env, right)) {
        // Under a stuck case, a recursive call may come as an argument, as it does from `fix`.
        const bool may_recur =
            query_.branch_depth > 0 && left.head.template is<Var>() && right.head.template is<Var>();
        if (!may_recur || !are_equal(left.head, right.head)) return Answer::different;
      }
      const bool brackets_count = head != nullptr && depends_on_brackets(*head);
      const auto agree = [&](const Argument<L>& x, const Argument<R>& y) {
        return (evaluator_.is_irrelevant(x.brackets) && x.brackets == y.brackets && !brackets_count) ||
               are_equal(x.term, y.term);
      };
      return std::ranges::equal(left.arguments, right.arguments, agree) ? Answer::equal : Answer::different;
    });
  });
}

/// The guess that two suspensions are one function on equal arguments, or one term over equal values.
bool Conversion::are_congruent(const Value& a, const Value& b) {
  const std::optional<Closure> left = text_of(*a);
  const std::optional<Closure> right = text_of(*b);
  if (!left || !right || (left->form() != form<Apply> && left->term_identity() != right->term_identity()))
    return change_credit(-cost_of_looking), false;
  const std::uint64_t first_step = budget_.steps();
  const std::uint64_t steps = query_.is_on_credit ? nested_share() : std::min(credit() / 2, nested_share());
  const bool was_on_credit = std::exchange(query_.is_on_credit, true);
  const Answer answer = guess(steps, [&] {
    if (left->form() == form<Apply>) return compare_calls(*left, *right);
    return compare_values(relevant_values(evaluator_, *left), relevant_values(evaluator_, *right)).answer;
  });
  query_.is_on_credit = was_on_credit;
  const std::uint64_t spent = budget_.steps() - first_step;
  if (answer != Answer::equal)
    return change_credit(-static_cast<std::int64_t>(spent) - cost_of_looking), false;
  if (spent >= steps_worth_remembering) remember_meeting(a, b);
  return true;
}

/// For the bodies of two stuck cases or substs, which the comparison has come to for the `round`th time.
/// Entering them again could go on for ever, so each doubling of the rounds doubles the effort not to.
Conversion::Answer Conversion::compare_unopened(const Closure& a, const Closure& b, std::uint64_t round) {
  const bool is_milestone = std::has_single_bit(round);
  const std::uint64_t effort = is_milestone ? round * smallest_guess : smallest_guess;
  if (is_milestone && query_.guess_depth == 0)
    change_credit(static_cast<std::int64_t>(4 * effort - std::min(4 * effort, credit())));
  const bool is_one_term = a.term_identity() == b.term_identity();
  const unsigned blocked_guesses = query_.blocked_guesses;
  Congruence values;
  if (is_one_term) {
    guess(query_.guess_depth == 0 ? effort : nested_share(), [&] {
      values =
          compare_values(relevant_values_of_bodies(evaluator_, a), relevant_values_of_bodies(evaluator_, b));
      return values.answer;
    });
  }
  if (is_one_term ? values.answer == Answer::equal : same_closure(a, b)) return Answer::equal;
  if (values.answer == Answer::given_up && query_.blocked_guesses != blocked_guesses)
    return compare_blocked(a, b, values.difference, round);
  if (round == 1 || !is_milestone) return Answer::compare_next;
  const Budget::Ration bound(budget_, 8 * smallest_guess + effort / 4);
  const bool is_endless =
      is_one_term ? values.answer == Answer::different && never_meet(evaluator_, a, b, values.difference)
                  : never_meet(evaluator_, a, b);
  return is_endless ? went_round() : Answer::compare_next;
}

// Unfolding by name

/// For two positions at one term.
bool Conversion::are_same_position(const Unfolder::Position& a, const Unfolder::Position& b) {
  if (a.arguments.size() != b.arguments.size()) return false;
  const auto values_of = [&](const Unfolder::Position& position) {
    Values values = relevant_values(evaluator_, position.text);
    values.insert(values.end(), position.arguments.begin(), position.arguments.end());
    return values;
  };
  return guess(nested_share(), [&] { return compare_values(values_of(a), values_of(b)).answer; }) ==
         Answer::equal;
}

/// For two cases or substs whose subjects take too long.
bool Conversion::wait_alike(const Unfolder::Position& a, const Unfolder::Position& b) {
  std::optional<ValuePairs> parts = bodies_side_by_side(evaluator_, a.text, b.text);
  if (!parts || a.arguments.size() != b.arguments.size()) return false;
  parts->emplace(parts->begin(), subject_of(a.text), subject_of(b.text));
  for (std::size_t i = 0; i < a.arguments.size(); ++i) parts->emplace_back(a.arguments[i], b.arguments[i]);
  return compare_all(*parts) == Answer::equal;
}

/// Unfolds the two in turns, until one comes to where the other has been, or both wait for costly subjects.
bool Conversion::unfold_to_same(const Value& a, const Value& b) {
  std::array trails{Trail{{evaluator_, a}}, Trail{{evaluator_, b}}};
  if (!trails[0].is_moving() || !trails[1].is_moving()) return false;
  const Unfolder::Force force = [&](const Value& subject) {
    const Budget::Ration bound(budget_, budget_.rationed_steps() / 8);
    return evaluator_.try_force(subject);
  };
  while (trails[0].is_moving() || trails[1].is_moving()) {
    for (const std::size_t side : {0U, 1U}) {
      std::optional<Unfolder::Position> here =
          trails[side].is_moving() ? trails[side].unfolder.position() : std::nullopt;
      if (!here) continue;
      for (const Unfolder::Position& there : trails[1 - side].passed[here->text.term_identity()]) {
        if (!budget_.step()) return false;
        if (side == 0 ? are_same_position(*here, there) : are_same_position(there, *here)) return true;
      }
      trails[side].passed[here->text.term_identity()].push_back(std::move(*here));
    }
    for (Trail& trail : trails) {
      if (trail.is_moving()) trail.unfolder.advance(force);
    }
  }
  const auto left = trails[0].unfolder.position();
  const auto right = trails[1].unfolder.position();
  return left && right && wait_alike(*left, *right);
}

/// Inside a search, which has no time for a race.
bool Conversion::meet_before_running(const Value& a, const Value& b) {
  if (!was_run_before(*a) && !was_run_before(*b)) {
    const Budget::Ration bound(budget_, std::min(smallest_guess / 4, budget_.rationed_steps() / 8));
    if (evaluator_.try_force(a)) return false;
  }
  const auto unfold = [&] { return unfold_to_same(a, b) ? Answer::equal : Answer::given_up; };
  if (guess(nested_share(), unfold) != Answer::equal) return false;
  remember_meeting(a, b);
  return true;
}

/// Called from inside the machine, every few thousand steps. Whenever the run of one side has lasted four
/// times as long, a search gets a thirty-second of that. So a run that ends has lost little, and no work.
bool Conversion::lets_race_go_on() {
  if (query_.left == nullptr || query_.is_searching) return true;
  remembers_calls_ = true;
  if (query_.solver != nullptr && query_.guess_depth == 0 && !query_.solver->has_unsolved())
    query_.solver = nullptr;
  if (meet_from_root()) return false;
  if (race_.left == nullptr) return true;
  const std::uint32_t checkpoints = ++race_.checkpoints;
  if (!std::has_single_bit(checkpoints) || std::countr_zero(checkpoints) % 2 == 0) return true;
  const auto unfold = [&] {
    return unfold_to_same(*race_.left, *race_.right) ? Answer::equal : Answer::given_up;
  };
  race_.has_met = search(checkpoints * Budget::checkpoint_interval / 32, unfold) == Answer::equal;
  return !race_.has_met;
}

// Looks at the whole comparison, whenever it has lasted four times as long

std::uint64_t Conversion::steps_for_look() const {
  return 2 * smallest_guess + query_.steps_at_last_look / 256;
}

/// Whether the two sides, as they were written, have a shorter proof than the one under way.
bool Conversion::meet_from_root() {
  constexpr std::uint64_t steps_before_first_look = 1 << 16;
  const std::uint64_t steps = budget_.steps() - query_.first_step;
  if (query_.guess_depth > 0 || steps < std::max(steps_before_first_look, 4 * query_.steps_at_last_look))
    return false;
  query_.steps_at_last_look = steps;
  query_.is_look_due = true;
  const auto from_root = [&] { return compare(afresh(*query_.left), afresh(*query_.right)); };
  return query_.has_met_at_root = search(steps_for_look(), from_root) == Answer::equal;
}

/// For recursion that no stuck case marks, as that of an endless list.
bool Conversion::go_round(const Value& a, const Value& b) {
  const std::optional<Closure> left = text_of(*a);
  const std::optional<Closure> right = text_of(*b);
  if (!left || !right) return false;
  query_.is_look_due = false;
  const Budget::Ration bound(budget_, steps_for_look());
  return never_meet(evaluator_, *left, *right);
}

}  // namespace pi
