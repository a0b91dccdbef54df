#include "typecheck/kernel/conversion.hpp"

#include <boost/container/static_vector.hpp>

#include "typecheck/kernel/parts.hpp"
#include "typecheck/kernel/reduction.hpp"

namespace pi::kernel {
namespace {

using Pairs = boost::container::small_vector<std::pair<Value, Value>, 4>;

/// The parts that must be equal for two terms of one shape to be.
Pairs relevant_pairs(Engine& engine, const Value& a, const Value& b) {
  Opener opener(engine);
  Parts left = opener.parts_of(a);
  Parts right = opener.parts_of(b);
  Pairs pairs;
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (left[i].relevance == Relevance::relevant)
      pairs.emplace_back(std::move(left[i].term), std::move(right[i].term));
  }
  return pairs;
}

bool are_all_convertible(Engine& engine, const Pairs& pairs) {
  return std::ranges::all_of(pairs,
                             [&](const auto& it) { return are_convertible(engine, it.first, it.second); });
}

//  a1 == b1    ...    an == bn
//  ---------------------------    for any form F
//  F a1 ... an == F b1 ... bn
bool are_congruent(Engine& engine, const Value& a, const Value& b) {
  if (!have_one_shape(a, b) || !are_all_convertible(engine, relevant_pairs(engine, a, b))) return false;
  engine.universes.require_equal(levels_of(a), levels_of(b));
  return true;
}

// Guesses. Reducing both sides and comparing the parts would never end on `plus n 0 == plus n 0`, whose
// branches hold further calls, and would run a costly call that both share. So the two are first unfolded
// step by step, in the hope that they meet.

/// Gives up on an attempt before it has spent much, since an argument that is never used may loop.
template <class Attempt> bool guess(Engine& engine, Attempt attempt) {
  constexpr unsigned most_halvings = 4;
  Effort& effort = engine.effort;
  const unsigned outer_guesses = effort.guesses;
  const Temporarily nested(effort.guesses, outer_guesses + 1);
  if (outer_guesses >= most_halvings) return attempt();
  if (outer_guesses > 0) return engine.meter.within(engine.meter.left() / 2, attempt);
  const Steps start = engine.meter.steps();
  if (effort.credit < 16) return false;
  if (engine.meter.within(effort.credit / 4, attempt)) return true;
  effort.credit -= engine.meter.steps() - start;
  return false;
}

bool is_free_variable(Engine& engine, const Value& term) {
  return term.is<Local>() && engine.equations.value_of(term.get<Local>()) == nullptr;
}

/// Whether both are calls of one function, with as many arguments.
bool are_calls_alike(Engine& engine, const Value& a, const Value& b) {
  const Value* left = &a;
  const Value* right = &b;
  while (left->is<Apply>() && have_one_shape(*left, *right)) {
    left = &left->get<Apply>().function;
    right = &right->get<Apply>().function;
  }
  if (are_one(*left, *right)) return !is_free_variable(engine, *left);
  return (left->is<Global>() || left->is<Abbreviated>()) && have_one_shape(*left, *right);
}

/// For calls that are alike. The function comes last, so that a failure makes no levels equal.
bool have_equal_arguments(Engine& engine, const Value& a, const Value& b) {
  Pairs arguments;
  const Value* left = &a;
  const Value* right = &b;
  for (; left->is<Apply>(); left = &left->get<Apply>().function, right = &right->get<Apply>().function) {
    const auto& [argument, relevance] = left->get<Apply>().argument;
    if (relevance == Relevance::relevant) arguments.emplace_back(argument, right->get<Apply>().argument.term);
  }
  std::ranges::reverse(arguments);
  return are_all_convertible(engine, arguments) &&
         (are_one(*left, *right) || are_congruent(engine, *left, *right));
}

/// One step by name: unlike `contract`, it does not run a function to its end before applying it.
std::optional<Value> unfold_once(Engine& engine, const Value& term) {
  rebound::check_stack();
  if (!engine.meter.step()) return std::nullopt;
  const auto* call = term.as<Apply>();
  if (call == nullptr || call->function.is<Lambda>()) return contract(engine, term);
  std::optional<Value> function = unfold_once(engine, call->function);
  if (!function) return std::nullopt;
  return Apply<Z>{std::move(*function), call->argument};
}

/// Where one side has been, as it is unfolded: its first reducts, and its latest.
class Trail {
 public:
  Trail(Engine& engine, const Value& start) : engine_(engine), reducts_{Reduct(start)} {}

  /// False if there is nothing new to compare.
  bool advance() {
    constexpr std::size_t most_reducts = 32;
    if (has_ended_) return false;
    std::optional<Value> next = engine_.meter.within(engine_.meter.left() / 2, [&] {
      std::optional<Value> reduct = unfold_once(engine_, reducts_.back().term);
      is_costly_ = !reduct && engine_.meter.is_spent();
      return reduct;
    });
    has_ended_ = !next;
    if (!next) return is_costly_;
    if (reducts_.size() == most_reducts) reducts_.pop_back();
    reducts_.emplace_back(std::move(*next));
    return true;
  }

  bool has_ended() const { return has_ended_; }

  /// Whether this side has come to where the other has been.
  bool has_met(const Trail& other) const {
    const Reduct& here = reducts_.back();
    return std::ranges::any_of(other.reducts_, [&](const Reduct& there) {
      if (are_one(here.term, there.term)) return true;
      if (here.function == there.function && are_calls_alike(engine_, here.term, there.term))
        return guess(engine_, [&] { return have_equal_arguments(engine_, here.term, there.term); });
      const bool is_costly = is_costly_ || (other.is_costly_ && &there == &other.reducts_.back());
      return is_costly && guess(engine_, [&] { return are_congruent(engine_, here.term, there.term); });
    });
  }

 private:
  struct Reduct {
    explicit Reduct(Value reduct) : term(std::move(reduct)), function(head_of(term).identity()) {
      if (const Use* use = use_in(head_of(term))) function = use->declaration;
    }

    Value term;
    const void* function;
  };

  Engine& engine_;
  boost::container::small_vector<Reduct, 8> reducts_;
  bool has_ended_ = false;
  bool is_costly_ = false;  ///< whether it has ended at a step that takes too long
};

bool meet(Engine& engine, const Value& a, const Value& b) {
  if (is_canonical(a) || is_canonical(b) || is_free_variable(engine, a) || is_free_variable(engine, b))
    return false;
  return guess(engine, [&] {
    Trail left(engine, a);
    Trail right(engine, b);
    if (left.has_met(right)) return true;
    while (!left.has_ended() || !right.has_ended()) {
      if ((left.advance() && left.has_met(right)) || (right.advance() && right.has_met(left))) return true;
    }
    return false;
  });
}

/// A pair that something else holds too, and so may be compared again.
struct SharedPair {
  Value left, right;
  Steps since;
};
using SharedPairs = boost::container::static_vector<SharedPair, 8>;

//  a ~>* a'    b ~>* b'    a' and b' are congruent
//  -----------------------------------------------    the last parts by the loop, so that a list takes no
//  stack a == b
bool compare(Engine& engine, Value a, Value b, SharedPairs& passed) {
  constexpr Steps credit_for_branches = 128;
  while (engine.meter.step()) {
    if (are_one(a, b) || engine.equal_pairs.contains(engine, a, b)) return true;
    if (passed.size() < passed.capacity() && !a.is_unique() && !b.is_unique())
      passed.push_back({a, b, engine.meter.steps()});
    if (meet(engine, a, b)) return true;
    a = whnf(engine, std::move(a));
    b = whnf(engine, std::move(b));
    if (are_one(a, b)) return true;
    if (a.form() != b.form()) a = spelt_out(a), b = spelt_out(b);
    if (engine.meter.is_spent() || !have_one_shape(a, b)) return false;
    engine.universes.require_equal(levels_of(a), levels_of(b));
    // Only a guess can end the recursion in its branches, however many have failed elsewhere.
    if (a.is<Case>()) engine.effort.credit += credit_for_branches;
    Pairs pairs = relevant_pairs(engine, a, b);
    if (pairs.empty()) return true;
    std::tie(a, b) = std::move(pairs.back());
    pairs.pop_back();
    if (!are_all_convertible(engine, pairs)) return false;
  }
  return false;
}

}  // namespace

bool are_convertible(Engine& engine, const Value& a, const Value& b) {
  constexpr Steps worth_remembering = 64;
  rebound::check_stack();
  if (are_one(a, b)) return true;
  const Equations::Dependence dependence(engine.equations);
  SharedPairs passed;
  if (!compare(engine, a, b, passed)) return false;
  for (const auto& [left, right, since] : passed) {
    if (engine.meter.steps() - since >= worth_remembering)
      engine.equal_pairs.add(left, right, engine.equations.stamp(dependence.depth()));
  }
  return true;
}

bool are_equal(Engine& engine, const Value& a, const Value& b) {
  return are_one(a, b) || persistently(engine, {&a, &b}, [&] { return are_convertible(engine, a, b); });
}

bool are_stuck_alike(Engine& engine, const Value& a, const Value& b) {
  bool is_cut_short = false;
  const bool are_alike = are_one(a, b) || engine.spending(engine.learning.patience, [&] {
    const bool result = are_congruent(engine, a, b);
    is_cut_short = !result && engine.meter.is_spent();
    return result;
  });
  engine.learning.was_impatient |= is_cut_short && !engine.meter.is_spent();
  return are_alike;
}

}  // namespace pi::kernel
