// Pattern unification, with pruning.
#include "typecheck/engine/occurs.hpp"
#include "typecheck/inference/filling.hpp"
#include "typecheck/inference/inference.hpp"
#include "typecheck/inference/renaming.hpp"
#include "typecheck/rules/judgements.hpp"

namespace pi {
namespace {

std::size_t size_of(const Knowledge& knowledge) { return knowledge ? knowledge->size() : 0; }

bool is_in_force(const Knowledge& knowledge, const Refinement& refinement) {
  return knowledge ? std::ranges::equal(*knowledge, refinement.equations()) : refinement.empty();
}

/// Whether only the last variables of its context are dropped, and its type does without them.
bool keeps_its_type(Evaluator& evaluator, const Unknown& unknown, const Flexible& use,
                    const std::vector<bool>& is_kept) {
  const auto kept = static_cast<std::uint32_t>(std::ranges::count(is_kept, true));
  if (unknown.pruned_from != nullptr || !use.brackets.empty() ||
      !std::ranges::is_sorted(is_kept, std::greater()))
    return false;
  const Bound* first_dropped = unknown.context;
  while (first_dropped->count > kept + 1) first_dropped = first_dropped->outer;
  const auto is_dropped = [&](const Value& x) {
    return x->as<Variable>().level >= first_dropped->local.level;
  };
  return !any_variable(evaluator, unknown.type, is_dropped);
}

}  // namespace

Inference::Outcome Inference::unify(const Value& a, const Value& b, Problem::Mode mode,
                                    Conversion::Difference& difference) {
  mode_ = mode;
  has_put_off_ = false;
  blockers_.clear();
  std::optional<Conversion::Difference> found =
      checker_.conversion.difference(a, b, unknowns_.empty() ? nullptr : this);
  if (!found) return has_put_off_ ? Outcome::waits : Outcome::equal;
  // An unknown inside a stuck term may yet make it match a pattern, or the side of a kept equation.
  for (const Value& part : {found->innermost.first, found->innermost.second}) {
    if (part && part->kind == Kind::stuck &&
        (part->as<Stuck>().term || checker_.evaluator.has_kept_equations()) && wait_for(part))
      return Outcome::waits;
  }
  difference = std::move(*found);
  return Outcome::different;
}

void Inference::put_off(const Value& a, const Value& b) {
  has_put_off_ = true;
  wait_for(a);
  wait_for(b);
}

bool Inference::solve(const Value& a, const Value& b, Sides sides) {
  if (solve_directly(b, a, sides) || solve_directly(a, b, sides)) return true;
  Flexible left;
  Flexible right;
  const bool is_left = read_flexible(a, left);
  const bool is_right = read_flexible(b, right);
  if (is_left && is_right && left.head == right.head) return intersect(left, right);
  // Of two, the one with more variables can mention the other.
  if (is_right && (!is_left || right.spine.size() > left.spine.size()) && solve_head(right, a, sides))
    return true;
  if (is_left && solve_head(left, b, sides)) return true;
  if (is_left && is_right)
    return right.spine.size() <= left.spine.size() && !right.head->solution && solve_head(right, a, sides);
  // The other side may only compute to an unknown.
  const Value& other = is_left ? b : a;
  if (is_left == is_right || !other->is_suspended() || is_costly(checker_.evaluator, other)) return false;
  const Value forced = checker_.evaluator.force(other);
  return awaited_by(forced) != nullptr && (is_left ? solve(a, forced, sides) : solve(forced, b, sides));
}

/// What holds only in a branch need not hold where the unknown was made, and another branch may say more.
bool Inference::may_solve(const MetaState& variable) const {
  const Unknown* unknown = variable.unknown;
  if (unknown == nullptr || variable.solution || unknown->purpose.kind == Purpose::Kind::waiting_term)
    return false;
  return mode_ == Problem::Mode::by_default ||
         checker_.evaluator.refinement().equations().size() <= size_of(unknown->knowledge);
}

//  ?m x ... = t  gives  ?m := \x ... . t
bool Inference::solve_head(const Flexible& use, const Value& other, Sides sides) {
  if (!may_solve(*use.head)) return false;
  std::optional<Renamed> renamed = invert(*this, use, other);
  if (!renamed || use.head->solution) return false;
  adopt(*use.head->unknown, std::move(*renamed), sides);
  return true;
}

bool Inference::solve_directly(const Value& use, const Value& other, Sides sides) {
  const Closure* text = use_in(*use);
  if (text == nullptr || !is_own(*text, variable_of(*text)) || !may_solve(variable_of(*text))) return false;
  Unknown& unknown = *variable_of(*text).unknown;
  std::optional<Renamed> renamed = invert_directly(unknown, other);
  if (!renamed) return false;
  unknown.variable->own_value = other;
  adopt(unknown, std::move(*renamed), sides);
  return true;
}

void Inference::adopt(Unknown& unknown, Renamed solution, Sides sides) {
  record(*unknown.variable, std::move(solution.term), std::move(solution.unsolved), solution.weight,
         solution.is_final);
  Evaluator& evaluator = checker_.evaluator;
  const bool has_its_type = sides == Sides::typed && !solution.has_repeated_variable &&
                            !evaluator.may_mix_types() &&
                            is_in_force(unknown.knowledge, evaluator.refinement());
  if (!has_its_type) doubt(unknown);
}

//  ?m x y = ?m x z  gives  ?m := \x y. ?n x
bool Inference::intersect(const Flexible& a, const Flexible& b) {
  if (a.spine.size() != b.spine.size()) return false;
  std::vector<bool> is_kept;
  bool are_variables = true;
  for (std::size_t i = 0; i < a.spine.size(); ++i) {
    const Value left = as_variable(checker_.evaluator, a.spine[i]);
    const Value right = as_variable(checker_.evaluator, b.spine[i]);
    are_variables = are_variables && left && right;
    is_kept.push_back(left && right ? left == right
                                    : settled(a.spine[i]) == settled(b.spine[i]) ||
                                          have_same_text(a.spine[i], b.spine[i]));
  }
  if (std::ranges::count(is_kept, false) == 0) return true;
  if (!are_variables || !may_solve(*a.head)) return false;
  prune(a, is_kept);
  return true;
}

void Inference::prune(const Flexible& use, const std::vector<bool>& is_kept) {
  Unknown& old = *use.head->unknown;
  const bool is_typed = keeps_its_type(checker_.evaluator, old, use, is_kept);
  Unknown& rest = new_unknown(old.purpose, old.type, nullptr);
  rest.knowledge = old.knowledge;
  rest.is_optional = old.is_optional;
  rest.pruned_from = &old;
  record(*old.variable, restriction(use, is_kept, *rest.variable), {rest.variable}, 1, false);
  if (!is_typed) doubt(old);
}

/// Conversion is untyped, so where it gives no assurance that a solution has its type, the rules check that.
void Inference::doubt(Unknown& unknown) {
  Unknown* whole = &unknown.as_made();
  if (std::exchange(whole->is_doubted, true)) return;
  const auto attempt = [this, whole](Problem::Mode) { return check_solution(*whole); };
  waiting_.push_back({{Problem::Kind::solution, whole->purpose.span, whole->context, {}, attempt},
                      whole->knowledge,
                      {.is_spelt_out = true, .blamed = whole},
                      {whole->variable},
                      problems_so_far_++});
  has_news_ = true;
}

bool Inference::check_solution(const Unknown& unknown) {
  const MetaState& variable = *unknown.variable;
  for (const MetaState* part : variable.unsolved_parts()) wait_for(*part);
  if (!variable.solution || !variable.open.empty()) return false;
  const std::vector<Local> locals = locals_of(unknown.context);
  Abstraction(*variable.solution).open([&](auto size, const auto& solution) {
    extended(empty_context(checker_), size, locals.data(), [&](const auto& context) {
      check(context, kept(context, filled_in(*checker_.module, solution)), unknown.type);
    });
  });
  return true;
}

}  // namespace pi
