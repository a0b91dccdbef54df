#include "typecheck/safety/sizes.hpp"

#include "typecheck/engine/unfolder.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi::safety {
namespace {

class SizeComparison {
 public:
  explicit SizeComparison(Checker& checker) : checker_(checker), evaluator_(checker.evaluator) {}

  Change of(const Typed& part, const Typed& whole) {
    rebound::check_stack();
    checker_.budget.step_or_throw();
    if (pairs_left_ == 0) return Change::unknown;
    --pairs_left_;
    if (settled(part.value) == settled(whole.value)) return if_of_one_type(part, whole);
    const Value large = head_of(whole.value);
    const Value small = large ? head_of(part.value) : Value();
    if (!small) return Change::unknown;
    if (are_same(small, large)) return if_of_one_type(part, whole);
    if (is_written_case(*small)) return of_every_branch({small, part.type}, whole);
    if (!Constructed::covers(*large)) return Change::unknown;
    if (small->kind == Kind::numeral && large->kind == Kind::numeral)
      return of_numbers(small->as<Number>().value, large->as<Number>().value);
    return of_constructed({small, part.type}, {large, whole.type});
  }

 private:
  using Fields = boost::container::small_vector<Typed, 4>;

  static Change of_numbers(std::uint64_t small, std::uint64_t large) {
    return small < large ? Change::smaller : small == large ? Change::no_larger : Change::unknown;
  }

  /// A stuck call is a case too, but its branches may unfold for ever.
  static bool is_written_case(const Cell& value) {
    const auto is_written = [](const auto&, auto term) {
      return term.template is<Case>() && term.template get<Case>().owner.value == nullptr;
    };
    const std::optional<Closure> none;
    const std::optional<Closure>& text = value.kind == Kind::stuck ? value.as<Stuck>().term : none;
    return text && text->open(is_written);
  }

  Change of_every_branch(const Typed& part, const Typed& whole) {
    const std::optional<Closure>& text = part.value->as<Stuck>().term;
    const std::optional<ValuePairs> bodies =
        text ? bodies_side_by_side(evaluator_, *text, *text) : std::nullopt;
    if (!bodies) return Change::unknown;
    Change worst = Change::smaller;
    for (const auto& [body, same] : *bodies) {
      if (worst != Change::unknown) worst = std::min(worst, of({body, part.type}, whole));
    }
    return worst;
  }

  Change of_constructed(const Typed& part, const Typed& whole) {
    const std::optional<Fields> fields = relevant_fields(whole);
    if (!fields) return Change::unknown;
    if (Constructed::covers(*part.value) &&
        Constructed(*part.value).name() == Constructed(*whole.value).name()) {
      if (const Change change = field_by_field(part, *fields); change != Change::unknown) return change;
    }
    const auto holds_part = [&](const Typed& field) { return of(part, field) != Change::unknown; };
    return std::ranges::any_of(*fields, holds_part) ? Change::smaller : Change::unknown;
  }

  Change field_by_field(const Typed& part, const Fields& large) {
    const std::optional<Fields> small = relevant_fields(part);
    if (!small || small->size() != large.size()) return Change::unknown;
    Change result = Change::no_larger;
    for (std::size_t i = 0; i < large.size(); ++i) {
      const Change change = of((*small)[i], large[i]);
      if (change == Change::unknown) return change;
      result = std::max(result, change);
    }
    return result;
  }

  /// Comparison skips an irrelevant field, so what a branch has learned says nothing of its size.
  std::optional<Fields> relevant_fields(const Typed& it) {
    const Constructed value(*it.value);
    const Value type = head_of(it.type);
    const Constructor* constructor =
        type && type->kind == Kind::datatype ? datatype_of(type).find(value.name()) : nullptr;
    if (constructor == nullptr || constructor->shape.brackets.size() != value.size()) return std::nullopt;
    Fields fields;
    std::size_t next = 0;
    const auto field = [&](const Binder& binder, Value field_type) {
      Value held = value[next++];
      if (!evaluator_.is_irrelevant(binder.brackets)) fields.push_back({held, std::move(field_type)});
      return held;
    };
    walk(fields_of(type, *constructor), field, [](const Value&, const Value&) {});
    return fields;
  }

  /// Null for what is costly, as a call that never ends is.
  Value head_of(const Value& value) {
    return is_costly(evaluator_, value) ? Value() : evaluator_.force(value);
  }

  bool are_same(const Value& a, const Value& b) try {
    constexpr std::uint64_t most_steps = 10'000;
    if (a->kind != Kind::stuck || b->kind != Kind::stuck || blocker_of(a.get()) != blocker_of(b.get()))
      return a == b && !Constructed::covers(*a);
    const Budget::Ration ration(checker_.budget, most_steps);
    return !checker_.conversion.difference(a, b);
  } catch (const Stopped&) {
    if (checker_.budget.stopped() != Stop::none) throw;
    return false;
  }

  Change if_of_one_type(const Typed& a, const Typed& b) {
    return checker_.conversion.difference(a.type, b.type) ? Change::unknown : Change::no_larger;
  }

  Checker& checker_;
  Evaluator& evaluator_;
  /// There are exponentially many ways to try to fit one deep pattern into another.
  std::size_t pairs_left_ = 20'000;
};

}  // namespace

Change change_of(Checker& checker, const Sized& argument, const Typed& parameter) {
  SizeComparison comparison(checker);
  Change best = comparison.of(argument.typed, parameter);
  Change so_far = Change::no_larger;
  for (const Ceiling* it = argument.ceiling; it != nullptr && best != Change::smaller; it = it->next) {
    const Change change = it->typed.value ? comparison.of(it->typed, parameter) : Change::unknown;
    if (change != Change::unknown) best = std::max({best, change, so_far});
    if (it->is_smaller_than_next) so_far = Change::smaller;
  }
  return best;
}

}  // namespace pi::safety
