#include "typecheck/kernel/sizes.hpp"

#include "typecheck/kernel/conversion.hpp"
#include "typecheck/kernel/datatypes.hpp"
#include "typecheck/kernel/parts.hpp"
#include "typecheck/kernel/reduction.hpp"

namespace pi::kernel {
namespace {

/// A written term has been checked at its type. A computed one is only equal to such a term, and equality
/// knows nothing of types, nor of the irrelevant fields that they may come from.
enum class Source : std::uint8_t { written, computed };

using Fields = boost::container::small_vector<Typed, 4>;

/// The variable that a term is, or is a result of applying.
const Value* variable_behind(const Value& term) {
  if (const auto* call = term.as<Apply>()) return variable_behind(head_of(call->function));
  if (const auto* annotation = term.as<Annotation>()) return variable_behind(annotation->term);
  if (const auto* subst = term.as<Subst>()) return variable_behind(subst->body);
  return term.is<Local>() ? &term : nullptr;
}

class SizeComparison {
 public:
  SizeComparison(Engine& engine, const Matches& matches) : engine_(engine), matches_(matches) {}

  Change of(const Typed& part, const Typed& whole, Source source) {
    rebound::check_stack();
    if (pairs_left_ == 0 || !engine_.meter.step()) return Change::unknown;
    --pairs_left_;
    if (source == Source::computed) return by_value(part, whole, source);
    if (const auto* annotation = part.value.as<Annotation>())
      return of({annotation->term, part.type}, whole, source);
    const Value* variable = variable_behind(part.value);
    const Change change = variable == nullptr ? Change::unknown : of_variable(*variable, whole);
    if (change == Change::smaller || part.value.is<Local>()) return change;
    return std::max(change, by_value(part, whole, part.value.is<Construct>() ? source : Source::computed));
  }

 private:
  /// At its own type. It is smaller than the scrutinee that it was matched out of.
  Change of_variable(const Value& variable, const Typed& whole) {
    const Local<Z>& local = variable.get<Local>();
    if (local.definition) return of({*local.definition, local.type}, whole, Source::written);
    const auto scrutinee = matches_.wholes.find(local.level);
    if (scrutinee != matches_.wholes.end() &&
        of(scrutinee->second, whole, Source::written) != Change::unknown)
      return Change::smaller;
    return by_value({variable, local.type}, whole, Source::computed);
  }

  Change by_value(const Typed& part, const Typed& whole, Source source) {
    if (are_one(part.value, whole.value)) return if_of_one_type(part, whole);
    const Typed small{glance_at(engine_, part.value), part.type};
    const Typed large{glance_at(engine_, whole.value), whole.type};
    if (are_same(small.value, large.value) && if_of_one_type(part, whole) != Change::unknown)
      return Change::no_larger;
    if (small.value.is<Case>()) return of_every_branch(small, large);
    if (small.value.is<Numeral>() && large.value.is<Numeral>()) {
      const auto order = small.value.get<Numeral>().value <=> large.value.get<Numeral>().value;
      return order < 0 ? Change::smaller : order == 0 ? Change::no_larger : Change::unknown;
    }
    const std::optional<Fields> fields = fields_in(large, Source::computed);
    if (!fields) return Change::unknown;
    if (have_one_shape(spelt_out(small.value), spelt_out(large.value))) {
      if (const Change change = field_by_field(small, *fields, source); change != Change::unknown)
        return change;
    }
    const auto holds_part = [&](const Typed& field) { return of(part, field, source) != Change::unknown; };
    return std::ranges::any_of(*fields, holds_part) ? Change::smaller : Change::unknown;
  }

  Change field_by_field(const Typed& part, const Fields& large, Source source) {
    const std::optional<Fields> small = fields_in(part, source);
    if (!small || small->size() != large.size()) return Change::unknown;
    Change result = Change::no_larger;
    for (std::size_t i = 0; i < large.size(); ++i) {
      const Change change = of((*small)[i], large[i], source);
      if (change == Change::unknown) return change;
      result = std::max(result, change);
    }
    return result;
  }

  Change of_every_branch(const Typed& part, const Typed& whole) {
    constexpr unsigned deepest = 64;  // the branches of a stuck call may unfold for ever
    if (open_cases_ == deepest) return Change::unknown;
    const Temporarily inside(open_cases_, open_cases_ + 1);
    const Parts parts = Opener(engine_).parts_of(part.value);
    Change worst = Change::smaller;
    for (std::size_t i = 1; i < parts.size() && worst != Change::unknown; ++i)
      worst = std::min(worst, of({parts[i].term, part.type}, whole, Source::computed));
    return worst;
  }

  /// The relevant fields of a constructor, with their types. Those may depend on an irrelevant field, which
  /// is to be believed only where it was written, or matched at this very type.
  std::optional<Fields> fields_in(const Typed& it, Source source) {
    const Value value = spelt_out(it.value);
    const auto* built = value.as<Construct>();
    const Value type = built == nullptr ? it.type : glance_at(engine_, it.type);
    if (built == nullptr || !type.is<Data>()) return std::nullopt;
    const Constructor* constructor = find_constructor(type.get<Data>(), built->name);
    if (constructor == nullptr) return std::nullopt;
    Fields fields;
    std::size_t count = 0;
    const auto field = [&](Parameter parameter, const Value& field_type) {
      const Value& held = count < built->arguments.size() ? built->arguments[count].term : engine_.erased;
      if (parameter.relevance == Relevance::relevant) fields.push_back({held, field_type});
      return ++count, held;
    };
    walk(fields_of(type.get<Data>(), *constructor), field,
         [](const Value& /*left*/, const Value& /*right*/) {});
    const bool is_believed = fields.size() == count || source == Source::written || is_pattern(it);
    return count == built->arguments.size() && is_believed ? std::optional(std::move(fields)) : std::nullopt;
  }

  bool is_pattern(const Typed& it) {
    const auto pattern = matches_.patterns.find(it.value.identity());
    return pattern != matches_.patterns.end() && are_soon_equal(pattern->second.type, it.type);
  }

  bool are_same(const Value& a, const Value& b) {
    if (are_one(a, b)) return true;
    return !is_canonical(a) && a.form() == b.form() && !a.is<Local>() && are_soon_equal(a, b);
  }

  Change if_of_one_type(const Typed& a, const Typed& b) {
    return are_soon_equal(a.type, b.type) ? Change::no_larger : Change::unknown;
  }

  bool are_soon_equal(const Value& a, const Value& b) {
    return engine_.spending(16 * Engine::first_allowance, [&] { return are_convertible(engine_, a, b); });
  }

  Engine& engine_;
  const Matches& matches_;
  /// There are exponentially many ways to try to fit one deep pattern into another.
  std::size_t pairs_left_ = 40'000;
  unsigned open_cases_ = 0;
};

}  // namespace

Change change_of(Engine& engine, const Matches& matches, const Typed& argument, const Typed& parameter) {
  return SizeComparison(engine, matches).of(argument, parameter, Source::written);
}

}  // namespace pi::kernel
