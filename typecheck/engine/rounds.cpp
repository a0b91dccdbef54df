// A pair of closures stands for many: a variable made here stands for any neutral value, or for anything at
// all. If the pair unfolds to one of those that it stands for, without looking at a value that could be
// anything, then they all do, for ever. Where the pair comes round with other values, it is widened to stand
// for those too, and tried again.
#include "typecheck/engine/rounds.hpp"

#include <deque>
#include <rebound/equality.hpp>

#include "typecheck/engine/congruence.hpp"
#include "typecheck/engine/matching.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

constexpr int most_attempts = 12;
/// Enough for an argument that takes turns between a few values.
constexpr int rounds_before_widening = 6;
constexpr int deepest_constructors = 16;

std::vector<Value> values_of(const Closure& text) {
  return text.open([](const auto& env, auto) { return env.to_vector(); });
}

Closure with_values(const Closure& text, const std::vector<Value>& values) {
  return text.open([&](const auto& env, auto term) {
    return Closure(env.map([next = values.begin()](const Value&) mutable { return *next++; }), term);
  });
}

bool has_been_run(const Cell& cell) {
  return !cell.is_suspended() || (cell.kind == Kind::folded && cell.as<Folded>().result);
}

class Rounds {
 public:
  /// With `difference`, the two are one term, and their values at that place in the environment differ.
  Rounds(Evaluator& evaluator, Closure a, Closure b, std::optional<std::size_t> difference)
      : evaluator_(evaluator),
        left_(std::move(a)),
        right_(std::move(b)),
        difference_(difference),
        state_{values_of(left_), values_of(right_)} {}

  bool are_endless() {
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      rounds_ = 0;
      const Value a = evaluated(fold(with_values(left_, state_.left)));
      const Value b = evaluated(fold(with_values(right_, state_.right)));
      if (a && b && find(parts_side_by_side(evaluator_, a, b), &Rounds::closes_round)) return true;
      if (wider_.empty()) return false;
      const auto least_wide = std::ranges::min_element(wider_, {}, &State::losses);
      state_ = std::move(*least_wide);
      wider_.erase(least_wide);
    }
    return false;
  }

 private:
  enum class Stands : std::uint8_t { for_neutral, for_anything };
  enum class Seen : std::uint8_t { nothing, round, goal, enough };

  struct State {
    std::vector<Value> left, right;
    bool difference_is_abstract = false;  ///< two variables there stand for any two values that differ
    std::size_t losses = 0;               ///< how many values widening has forgotten all about
  };

  /// Breadth first, since most paths have no end.
  bool find(const ValuePairs& start, Seen (Rounds::*look)(const Value&, const Value&)) {
    for (std::deque waiting(start.begin(), start.end()); !waiting.empty(); waiting.pop_front()) {
      if (!evaluator_.budget().step()) return false;
      auto [a, b] = waiting.front();
      if (settled(a) == settled(b) || have_same_text(a, b)) continue;
      Seen seen = (this->*look)(settled(a), settled(b));
      if (seen == Seen::nothing && (settled(a)->is_suspended() || settled(b)->is_suspended())) {
        if (a = evaluated(a), b = evaluated(b); !a || !b) continue;
        seen = (this->*look)(a, b);
      }
      if (seen >= Seen::goal) return seen == Seen::goal;
      if (a = evaluated(a), b = evaluated(b); !a || !b) continue;
      for (ValuePair& parts : parts_side_by_side(evaluator_, a, b)) waiting.push_back(std::move(parts));
    }
    return false;
  }

  Seen closes_round(const Value& a, const Value& b) {
    const auto text = [](const Value& it) {
      return it->kind == Kind::stuck ? it->as<Stuck>().term : text_of(*it);
    };
    const std::optional<Closure> left = text(a);
    const std::optional<Closure> right = text(b);
    if (!left || !right || left->term_identity() != left_.term_identity() ||
        right->term_identity() != right_.term_identity())
      return Seen::nothing;
    const State again{values_of(*left), values_of(*right)};
    State wider = widened(again);
    if (wider.left == state_.left && wider.right == state_.right) {
      if (still_differ(again)) return Seen::goal;
    } else {
      wider_.push_back(std::move(wider));
    }
    return ++rounds_ < rounds_before_widening ? Seen::round : Seen::enough;
  }

  bool still_differ(const State& again) {
    return !difference_ || !state_.difference_is_abstract ||
           find({{again.left[*difference_], again.right[*difference_]}}, &Rounds::is_the_difference);
  }

  Seen is_the_difference(const Value& a, const Value& b) {
    const bool is_it = difference_ && a == state_.left[*difference_] && b == state_.right[*difference_];
    return is_it ? Seen::goal : Seen::nothing;
  }

  /// The state, widened no further than it takes to stand for `again`.
  State widened(const State& again) {
    State wider = state_;
    losses_ = state_.losses;
    for (std::size_t i = 0; i < wider.left.size(); ++i)
      wider.left[i] = widened(wider.left[i], again.left[i], 0);
    for (std::size_t i = 0; i < wider.right.size(); ++i)
      wider.right[i] = widened(wider.right[i], again.right[i], 0);
    wider.losses = losses_;
    if (const auto at = difference_;
        at && (wider.left[*at] != state_.left[*at] || wider.right[*at] != state_.right[*at])) {
      wider.left[*at] = new_variable(Stands::for_anything);
      wider.right[*at] = new_variable(Stands::for_anything);
      wider.difference_is_abstract = true;
    }
    return wider;
  }

  /// `general` itself if it stands for `value`.
  Value widened(const Value& general, const Value& value, int depth) {
    if (settled(general) == settled(value) || stands(*general, Stands::for_anything)) return general;
    // What a whole round has not needed is not worth running.
    const Value a =
        has_been_run(*settled(general)) && depth < deepest_constructors ? evaluated(general) : Value();
    const Value b = a ? evaluated(value) : Value();
    if (!b) return anything();
    if (a == b) return general;
    if (a->is_neutral() && b->is_neutral())
      return stands(*a, Stands::for_neutral) ? general : new_variable(Stands::for_neutral);
    if (a->kind == Kind::numeral && b->kind == Kind::numeral)
      return a->as<Number>().value == b->as<Number>().value ? general : anything();
    if (!Constructed::covers(*a) || !Constructed::covers(*b)) return anything();
    const Constructed left(*a);
    const Constructed right(*b);
    if (left.name() != right.name() || left.size() != right.size()) return anything();
    Values fields;
    bool is_wider = false;
    for (std::size_t i = 0; i < left.size(); ++i) {
      const Value field = left[i];
      is_wider |= fields.emplace_back(widened(field, right[i], depth + 1)) != field;
    }
    const Value& shaped = a->kind == Kind::constructor ? a : b;
    return is_wider ? make_constructor(*shaped->as<Compound>().shape, fields) : general;
  }

  /// Null if that takes too long, or could turn out otherwise for another value that a variable stands for.
  Value evaluated(const Value& value) {
    const Budget::Ration bound(evaluator_.budget(), evaluator_.budget().rationed_steps() / 4);
    Value result = evaluator_.try_force(value);
    if (!result || !result->is_neutral()) return result;
    const Cell& blocker = *blocker_of(result.get());
    if (blocker.kind != Kind::stuck) return stands(blocker, Stands::for_anything) ? Value() : result;
    // A nested pattern: only matching again shows what it waits for.
    const auto& inside = blocker.as<Stuck>();
    const auto force = [&](const Value& part) { return evaluated(part); };
    return inside.term && select_branch(*inside.term, inside.subject, force).outcome == Match::stuck
               ? result
               : Value();
  }

  Value anything() { return ++losses_, new_variable(Stands::for_anything); }

  Value new_variable(Stands meaning) {
    Value variable = evaluator_.fresh_variable({});
    meanings_.emplace(variable->as<Variable>().level, meaning);
    return variable;
  }

  bool stands(const Cell& cell, Stands meaning) const {
    const auto found =
        cell.kind == Kind::variable ? meanings_.find(cell.as<Variable>().level) : meanings_.end();
    return found != meanings_.end() && found->second == meaning;
  }

  Evaluator& evaluator_;
  Closure left_, right_;
  std::optional<std::size_t> difference_;
  State state_;
  std::vector<State> wider_;  ///< still to be tried
  int rounds_ = 0;
  std::size_t losses_ = 0;
  boost::unordered_flat_map<rebound::Level, Stands> meanings_;
};

}  // namespace

bool never_meet(Evaluator& evaluator, const Closure& a, const Closure& b) {
  const bool is_same_code = a.open([&](const auto&, auto left) {
    return b.open([&](const auto&, auto right) {
      return rebound::equal_up_to(left, right, [](auto, auto) { return true; });
    });
  });
  return !is_same_code && Rounds(evaluator, a, b, std::nullopt).are_endless();
}

bool never_meet(Evaluator& evaluator, const Closure& a, const Closure& b, std::size_t difference) {
  std::vector<Value> places = values_of(a);
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = make<Number>(Kind::numeral, i);
  const Value place = relevant_values_of_bodies(evaluator, with_values(a, places))[difference];
  return Rounds(evaluator, a, b, place->as<Number>().value).are_endless();
}

}  // namespace pi
