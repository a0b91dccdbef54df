#include "typecheck/engine/kept.hpp"

#include "typecheck/engine/flexible.hpp"

namespace pi {
namespace {

/// Whether an equation can make the value reduce. A variable is solved instead.
bool is_rewritable(const Value& value) {
  const Kind blocker = blocker_of(value.get())->kind;
  return value->kind == Kind::postulate ||
         (value->kind == Kind::stuck &&
          (blocker == Kind::variable || blocker == Kind::postulate || blocker == Kind::stuck));
}

bool may_match(const Value& a, const Value& b) {
  const Cell* left = blocker_of(a.get());
  const Cell* right = blocker_of(b.get());
  return a->kind == b->kind && left->kind == right->kind && (left == right || left->kind != Kind::variable);
}

}  // namespace

const std::vector<KeptEquations::Equation>& KeptEquations::all() {
  const Refinement& refinement = evaluator_.refinement();
  if (version_ == refinement.version()) return equations_;
  version_ = refinement.version();
  equations_.clear();
  for (const auto& [level, entry] : refinement.equations()) {
    if (entry->kind != Kind::equality) continue;
    auto& parts = entry->as<Compound>();
    if (parts.shape == &kept_mark_) equations_.push_back({entry, parts.fields()[0], parts.fields()[1]});
    if (parts.shape == &withdrawn_mark_)
      std::erase_if(equations_, [&](const Equation& it) { return it.entry == parts.fields()[0]; });
  }
  return equations_;
}

void KeptEquations::keep(Value from, Value to) {
  const auto can_rewrite = [&](const Value& left, const Value& right) {
    return is_rewritable(left) && !is_part(left, right);
  };
  if (!can_rewrite(from, to)) {
    if (!can_rewrite(to, from)) return evaluator_.note_equation_across_types();
    std::swap(from, to);
  }
  const auto side = [&](std::size_t i) { return i == 0 ? from : to; };
  evaluator_.refinement().learn(evaluator_.next_level(),
                                make_with<Compound>(Kind::equality, &kept_mark_, 2, side));
}

/// Looks a bounded way into `whole`, and not under its binders.
bool KeptEquations::is_part(const Value& part, const Value& whole) {
  constexpr std::size_t most_parts = 256;
  Sequence<Value> parts{whole};
  for (std::size_t next = 0; next < std::min(parts.size(), most_parts); ++next) {
    if (is_costly(evaluator_, parts[next])) continue;
    const Value value = evaluator_.force(parts[next]);
    const std::optional<bool> is_it = may_match(value, part) ? matches(value, part, nullptr) : false;
    if (!is_it) throw Stopped();
    if (*is_it) return true;
    if (value->kind != Kind::variable) add_parts(*value, parts);
  }
  return false;
}

std::vector<ValuePair> KeptEquations::take_outdated() {
  std::vector<ValuePair> outdated;
  for (const Equation& equation : std::vector(all())) {
    if (ValuePair sides; is_outdated(equation, sides)) {
      outdated.push_back(std::move(sides));
      evaluator_.note_use_of_kept_equation();
      const auto entry = [&](std::size_t) { return equation.entry; };
      evaluator_.refinement().learn(evaluator_.next_level(),
                                    make_with<Compound>(Kind::equality, &withdrawn_mark_, 1, entry));
    }
  }
  return outdated;
}

/// Whether, without the equation, its left side reduces or has become its right side.
bool KeptEquations::is_outdated(const Equation& equation, ValuePair& sides) {
  struct LeftOut {
    KeptEquations& kept;
    void set(const Cell* entry) const { kept.left_out_ = entry, kept.evaluator_.forget_resumptions(); }
    ~LeftOut() { set(nullptr); }
  } const left_out{*this};
  left_out.set(equation.entry.get());
  sides = {evaluator_.force(equation.from), equation.to};
  return sides.first != equation.from || is_part(equation.from, equation.to);
}

Value KeptEquations::rewrite(const Value& stuck) {
  for (std::size_t i = all().size(); i-- > 0;) {
    const Equation equation = equations_[i];
    if (equation.entry.get() == left_out_ || !may_match(stuck, equation.from)) continue;
    const std::optional<bool> is_match = matches(stuck, equation.from, equation.entry.get());
    if (!is_match) return {};
    if (!*is_match) continue;
    evaluator_.note_use_of_kept_equation();
    return equation.to;
  }
  return stuck;
}

/// An equation is not tried inside its own match on the same value, nor under branches that the match has
/// entered, of which there is no end.
std::optional<bool> KeptEquations::matches(const Value& stuck, const Value& side, const Cell* entry) {
  if (stuck == side) return true;
  for (std::size_t i = 0; i < matches_.size(); ++i) {
    if (matches_[i].entry != entry ||
        (matches_[i].stuck != stuck.get() && !conversions_[i].is_under_branches()))
      continue;
    outermost_refusal_ = std::min(outermost_refusal_, i);
    return false;
  }
  if (conversions_.size() == matches_.size()) conversions_.emplace_back(evaluator_);
  struct UnderWay {
    std::vector<Match>& matches;
    ~UnderWay() { matches.pop_back(); }
  };
  Conversion& conversion = conversions_[matches_.size()];
  matches_.push_back({stuck.get(), entry});
  const UnderWay under_way{matches_};
  return conversion.are_stuck_alike(stuck, side);
}

}  // namespace pi
