#include "typecheck/engine/conversion.hpp"

#include "typecheck/engine/function.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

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
  const auto same = [](const Cell* left, const Cell* right) {
    return left == right;
  };  // and no call of memcmp
  return a.routine == b.routine && std::equal(a.inputs(), a.inputs() + a.count, b.inputs(), same);
}

/// Whether a stuck application is of a variable or a name, which has one type. `contra p`, `TRUSTME` and a
/// stuck case are the same value at many.
bool has_declared_head(const Stuck& application) {
  const Cell* head = application.subject.get();
  while (head->kind == Kind::stuck && !head->as<Stuck>().term) head = head->as<Stuck>().subject.get();
  return head->kind == Kind::variable || head->kind == Kind::postulate;
}

/// Unlike `clear`, this leaves no buckets for the next query to wipe.
template <class Table> [[gnu::always_inline]] inline void release(Table& table) {
  if (!table.empty()) [[unlikely]]
    Table().swap(table);
}

}  // namespace

void Conversion::race_the_machine() {
  budget_.ask_at_checkpoints([this] { return lets_race_go_on(); });
}

/// What a query has found may have needed a refinement, and what it points to is gone once it has ended.
struct Conversion::QueryEnd {
  Conversion& self;

  [[gnu::always_inline]] ~QueryEnd() {
    self.query_.left = self.race_.left = nullptr;
    release(self.answers_);
    release(self.met_unevaluated_);
    release(self.rounds_);
    if (!self.open_calls_.empty()) self.open_calls_ = {};
  }
};

std::optional<Conversion::Difference> Conversion::difference(const Value& a, const Value& b, Solver* solver) {
  if (a == b || are_one_datatype(a, b)) return std::nullopt;
  const QueryEnd end{*this};
  query_ = {.left = &a, .right = &b, .solver = solver, .first_step = budget_.steps()};
  const Answer answer = compare(a, b);
  if (answer == Answer::different) return std::move(query_.difference);
  if (answer == Answer::given_up && !query_.has_met_at_root) throw Stopped();
  return std::nullopt;
}

[[gnu::always_inline]] inline bool Conversion::are_worth_remembering(const Cell& a, const Cell& b) const {
  if (a.kind != Kind::folded) [[likely]]
    return false;
  if (remembers_calls_) return EqualCalls::may_be_call(a) && EqualCalls::may_be_call(b);
  return definition_of(a) != nullptr && definition_of(b) != nullptr;
}

bool Conversion::are_known_equal(const Value& a, const Value& b) const {
  if (closed_calls_.empty() && open_calls_.empty()) return false;
  const EqualCalls::Text left(*a);
  const EqualCalls::Text right(*b);
  return closed_calls_.contains(left, right) || open_calls_.contains(left, right);
}

[[gnu::noinline]] Conversion::Answer Conversion::compare_written_calls(Value a, Value b) {
  if (a == b || are_known_equal(a, b)) return Answer::equal;
  const EqualCalls::Text left(*a);
  const EqualCalls::Text right(*b);
  const std::uint64_t first_step = budget_.steps();
  ++query_.call_depth;
  const Answer answer = compare(std::move(a), std::move(b), Memory::consulted);
  --query_.call_depth;
  if (answer != Answer::equal || budget_.steps() - first_step < steps_worth_remembering) return answer;
  // Once a part has been put off, any answer that the query remembers may rest on it.
  const bool lasts = query_.put_off == 0 && !evaluator_.has_kept_equations() && EqualCalls::is_closed(left) &&
                     EqualCalls::is_closed(right);
  (lasts ? closed_calls_ : open_calls_).add(left, right);
  return answer;
}

/// A side that is written in a type would keep all that a long comparison has walked past. It can be run
/// again.
[[gnu::noinline]] void Conversion::let_go_of_root() const {
  for (const Value* side : {query_.left, query_.right}) {
    if (side != nullptr && (*side)->kind == Kind::folded && definition_of(**side) == nullptr)
      (*side)->as<Folded>().result = {};
  }
}

// The last part of each value is compared by the loop, so that a long list or numeral takes no stack.
Conversion::Answer Conversion::compare(Value a, Value b, Memory memory) {
  constexpr unsigned deepest_last_call = 16;
  constexpr std::uint64_t longest_kept = 1 << 19;  // some 30 MiB
  if (rebound::stack_is_low()) budget_.stop(Stop::stack);
  const std::uint64_t first_step = budget_.steps();
  ValuePair shared;
  Answer answer = Answer::compare_next;
  for (std::uint64_t length = 0; answer == Answer::compare_next; ++length) {
    if (!budget_.step()) return Answer::given_up;
    if (a == b) break;
    if (are_worth_remembering(*a, *b) && (length > 0 || memory == Memory::unconsulted)) {
      // Only a comparison of its own is remembered, and that takes stack.
      if (length == 0) return compare_written_calls(std::move(a), std::move(b));
      if (query_.call_depth < deepest_last_call) {
        answer = compare_written_calls(a, b);
        break;
      }
      if (are_known_equal(a, b)) break;
    }
    if (length == longest_kept && !query_.is_searching) [[unlikely]] {
      shared = ValuePair();
      let_go_of_root();
    }
    answer = query_.solver == nullptr ? evaluate(a, b) : evaluate_flexibly(a, b);
    if (answer != Answer::compare_next || a == b) break;
    if (!a.is_unique() && !b.is_unique()) {
      if (!answers_.empty()) answer = recall(a, b);
      if (answer != Answer::compare_next) break;
      if (length == 0) shared = {a, b};
    }
    answer = compare_heads(a, b);
  }
  if (answer == Answer::given_up) return answer;
  if (answer == Answer::compare_next) answer = Answer::equal;
  if (answer == Answer::different && query_.guess_depth == 0 && !query_.difference.left) {
    if (!query_.difference.innermost.first) query_.difference.innermost = {a, b};
    query_.difference.left = std::move(a);
    query_.difference.right = std::move(b);
  }
  if (shared.first && budget_.steps() - first_step >= steps_worth_remembering)
    remember(std::move(shared), answer);
  return answer;
}

/// Only stuck values are compared twice when they differ: by their parts, and then by their branches.
void Conversion::remember(ValuePair values, Answer answer) {
  if (answer == Answer::different && values.first->kind != Kind::stuck) return;
  const Pair key{values.first.get(), values.second.get()};
  answers_.emplace(key, Remembered{std::move(values), answer});
}

/// Outside a guess a difference is found again, since the message shows where it is.
Conversion::Answer Conversion::recall(const Value& a, const Value& b) const {
  const auto found = answers_.find({a.get(), b.get()});
  if (found == answers_.end()) return Answer::compare_next;
  return found->second.answer == Answer::equal || query_.guess_depth > 0 ? found->second.answer
                                                                         : Answer::compare_next;
}

/// With `compare_next`, both have been evaluated.
[[gnu::always_inline]] inline Conversion::Answer Conversion::evaluate(Value& a, Value& b) {
  if (a->is_suspended() && b->is_suspended()) {
    if (const Answer answer = compare_suspended(a, b); answer != Answer::compare_next) return answer;
  } else if (!force_owned(evaluator_, a)) {
    return Answer::given_up;
  }
  return force_owned(evaluator_, b) ? Answer::compare_next : Answer::given_up;
}

/// The same where there are metavariables. A solution is made of the other side as it was before, if it can
/// be.
[[gnu::noinline]] Conversion::Answer Conversion::evaluate_flexibly(Value& a, Value& b) {
  constexpr unsigned most_blocked_guesses = 64;
  const bool is_left_open = put_in_solutions(a);
  const bool is_right_open = put_in_solutions(b);
  if (a == b) return Answer::equal;
  if (is_left_open || is_right_open) return solve_or_put_off(a, b);
  if (query_.guess_depth == 0 && query_.solver->has_unsolved()) {
    if (have_equal_injective_arguments(a, b)) return Answer::equal;
    // `repeat ?x` and `repeat y` could be unfolded for ever.
    if (query_.blocked_guesses > most_blocked_guesses) return put_off(a, b);
  }
  const ValuePair written{a, b};
  if (const Answer answer = evaluate(a, b); answer != Answer::compare_next || a == b) return answer;
  if (awaited_by(a) == nullptr && awaited_by(b) == nullptr) return Answer::compare_next;
  return solve_or_put_off(awaited_by(a) != nullptr ? a : written.first,
                          awaited_by(b) != nullptr ? b : written.second);
}

Conversion::Answer Conversion::compare_untyped(Value a, Value b) {
  ++query_.untyped_depth;
  const Answer answer = compare(std::move(a), std::move(b));
  --query_.untyped_depth;
  return answer;
}

/// With `compare_next`, `a` has been evaluated.
[[gnu::always_inline]] inline Conversion::Answer Conversion::compare_suspended(Value& a, const Value& b) {
  if (!met_unevaluated_.empty() && met_unevaluated_.contains({a.get(), b.get()})) return Answer::equal;
  if (form_of_text(*a) == form<Annotation> || form_of_text(*b) == form<Annotation>) {
    if (have_same_text_inside_annotations(a, b)) return Answer::equal;
  } else if (const std::uint8_t shared_form = form_of_text(*a); shared_form == form_of_text(*b)) {
    const bool are_calls = a->kind == Kind::call && b->kind == Kind::call && shared_form == form<Apply>;
    if (are_calls ? same_call(a->as<Call>(), b->as<Call>()) : have_same_text(a, b)) return Answer::equal;
    const bool computes = shared_form == form<Apply> || shared_form == form<Case> || shared_form == form<Let>;
    if (computes && budget_.steps() >= query_.next_guess && are_congruent(a, b)) return Answer::equal;
  }
  if (query_.is_searching) [[unlikely]] {
    if (meet_before_running(a, b)) return Answer::equal;
    return evaluator_.force_in_place(a) ? Answer::compare_next : Answer::given_up;
  }
  if (query_.is_look_due && query_.guess_depth == 0) [[unlikely]] {
    if (go_round(a, b)) return went_round();
  }
  if (a->kind == Kind::call && a.is_unique() && --query_.races_for_unshared < 0)
    return force_owned(evaluator_, a) ? Answer::compare_next : Answer::given_up;
  race_ = {&a, &b};
  Value result = a;
  const bool has_run = evaluator_.force_in_place(result);
  race_.left = nullptr;
  if (has_run) return a = std::move(result), Answer::compare_next;
  if (!race_.has_met) return Answer::given_up;
  remember_meeting(a, b);
  return Answer::equal;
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
      if (const auto& identify = datatype_of(a).identify) [[unlikely]] {
        const std::optional<bool> are_equal = identify(a, b);
        return are_equal ? equal_if(*are_equal) : Answer::given_up;
      }
      [[fallthrough]];
    case Kind::equality: {
      // Bracketed parameters count too: a constructor's equation can tell `T [True]` from `T [False]`.
      const std::span left = a->as<Compound>().fields();
      const std::span right = b->as<Compound>().fields();
      if (left.size() != right.size() || left.empty()) return equal_if(left.size() == right.size());
      if (a->kind == Kind::equality && query_.solver != nullptr) {
        const Answer first = compare_untyped(left[0], right[0]);
        return first == Answer::equal ? compare_untyped(left[1], right[1]) : first;
      }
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
    case Kind::meta: return equal_if(a->as<Awaited>().variable == b->as<Awaited>().variable);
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
  if (left.subject != right.subject) {
    // Two cases may examine values of different types, whose constructors have one name.
    const Answer heads = left.term && !left.subject->is_neutral()
                             ? compare_untyped(left.subject, right.subject)
                             : compare(left.subject, right.subject);
    if (heads != Answer::equal) return as_a_whole(heads);
  }
  if (left.term && right.term) {
    if (left.term->form() == form<Contra>) return Answer::equal;
    if (left.term->form() == form<Meta>)
      return same_closure(*left.term, *right.term) ? Answer::equal : Answer::different;
    const Answer bodies = compare_bodies(*left.term, *right.term);
    return left.term->form() == form<Case> ? as_a_whole(bodies) : bodies;
  }
  if (!evaluator_.brackets_agree(left.brackets, right.brackets)) return Answer::different;
  if (evaluator_.is_irrelevant(left.brackets) && !depends_on_brackets(*left.blocker)) return Answer::equal;
  if (query_.solver != nullptr && !has_declared_head(left)) [[unlikely]]
    return compare_untyped(left.argument, right.argument);
  a = left.argument;
  b = right.argument;
  return Answer::compare_next;
}

std::optional<bool> Conversion::are_stuck_alike(Value a, Value b) {
  const QueryEnd end{*this};
  query_ = {.first_step = budget_.steps()};
  Answer answer = compare_heads(a, b);
  if (answer == Answer::compare_next) answer = compare(std::move(a), std::move(b));
  return answer == Answer::given_up ? std::nullopt : std::optional(answer == Answer::equal);
}

Conversion::Answer Conversion::compare_bodies(const Closure& a, const Closure& b) {
  const Pair terms{a.term_identity(), b.term_identity()};
  const auto entered = rounds_.find(terms);
  const std::uint64_t round = entered == rounds_.end() ? 1 : entered->second + 1;
  if (const Answer answer = compare_unopened(a, b, round); answer != Answer::compare_next) return answer;
  const std::optional<ValuePairs> bodies = bodies_side_by_side(evaluator_, a, b);
  if (!bodies) return Answer::different;
  rounds_[terms] = round;
  ++query_.branch_depth, ++query_.untyped_depth;
  const Answer answer = compare_all(*bodies);
  --query_.branch_depth, --query_.untyped_depth;
  rounds_[terms] = round - 1;
  return answer;
}

Conversion::Answer Conversion::compare_all(const ValuePairs& pairs) {
  for (const auto& [left, right] : pairs) {
    if (const Answer answer = compare(left, right); answer != Answer::equal) return answer;
  }
  return Answer::equal;
}

/// To the user, `f x` differs from `g x` as a whole, and a stuck call has no branches.
Conversion::Answer Conversion::as_a_whole(Answer answer) {
  if (answer == Answer::different && query_.guess_depth == 0) query_.difference.left = {};
  return answer;
}

Conversion::Answer Conversion::went_round() {
  query_.difference.never_meet = query_.guess_depth == 0;
  return Answer::different;
}

}  // namespace pi
