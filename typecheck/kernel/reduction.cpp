#include "typecheck/kernel/reduction.hpp"

#include <ranges>

#include "typecheck/kernel/conversion.hpp"
#include "typecheck/kernel/levels.hpp"
#include "typecheck/kernel/occurrence.hpp"

namespace pi::kernel {
namespace {

using Reduct = std::optional<Value>;

/// Comparison skips an irrelevant argument, so reduction must too. Under a false equation between types, one
/// can meet a function or a pattern that would use it.
const Value& passed(const Engine& engine, const Argument<Z>& argument) {
  return argument.relevance == Relevance::relevant ? argument.term : engine.erased;
}

enum class Match : std::uint8_t { yes, no, stuck };

/// Matches from left to right, and adds the value of each variable to `bound`.
Match match(Engine& engine, const Pattern& pattern, const Value& value, Values& bound) {
  rebound::check_stack();
  if (pattern.is_variable()) return bound.push_back(value), Match::yes;
  const Value subject = spelt_out(whnf(engine, value));
  const auto* built = subject.as<Construct>();
  if (built == nullptr) return Match::stuck;
  if (built->name != pattern.name() || built->arguments.size() != pattern.fields().size()) return Match::no;
  for (std::size_t i = 0; i < built->arguments.size(); ++i) {
    const Match field = match(engine, pattern.fields()[i], passed(engine, built->arguments[i]), bound);
    if (field != Match::yes) return field;
  }
  return Match::yes;
}

//  case a of ...; p -> b; ...  ~>  b {as/xs}    if a is p {as/xs}, and no earlier pattern could match
Reduct take_branch(Engine& engine, const Case<Z>& it) {
  const bool examines = !it.branches.empty() && !it.branches.front().pattern().is_variable();
  const Value subject = examines ? spelt_out(whnf(engine, it.scrutinee)) : it.scrutinee;
  for (const Branch<Z>& branch : it.branches) {
    Values bound;
    const Match outcome = match(engine, branch.pattern(), subject, bound);
    if (outcome == Match::yes) return instantiate(branch, bound);
    if (outcome == Match::stuck) break;
  }
  return std::nullopt;
}

//  (\x. b) a  ~>  b {a/x}
Reduct apply(Engine& engine, const Apply<Z>& it) {
  const Value function = whnf(engine, it.function);
  const auto* lambda = function.as<Lambda>();
  return lambda == nullptr ? Reduct() : instantiate(lambda->body, passed(engine, it.argument));
}

//  f  ~>  a    if f = a has been checked
Reduct unfold(Engine& engine, const Use& use) {
  const Declaration& declaration = *use.declaration;
  const auto* definition = std::get_if<Definition>(&declaration.content);
  if (definition == nullptr || !definition->body || !declaration.found.is_finished ||
      declaration.advice.order > engine.site.declaration->advice.order)
    return std::nullopt;
  // The memos of `xs = Cons 1 (id xs)` form a cycle, so they are erased with the group that is being checked.
  if (declaration.found.group->is_recursive && !definition->body->is<Lambda>())
    engine.equations.rest_on(Depth{1});
  return at_levels(use.levels, *definition->body);
}

Reduct expand(const Abbreviated<Z>& it) {
  const auto body = at_levels(it.use.levels, std::get<Abbreviation>(it.use.declaration->content).body);
  return instantiate(body, std::views::transform(it.arguments, &Argument<Z>::term));
}

/// Matching compares, comparing reduces, and reducing matches. So an equation is not tried on the variables
/// of binders that its own match has opened, of which there may be no end.
bool applies(Engine& engine, StuckEquation& equation, const Value& stuck) {
  const rebound::Level since = equation.matched_since.value_or(engine.next_level);
  if (mentions_variable_from(engine, stuck, since)) return false;
  const Temporarily under_way(equation.matched_since, since);
  return are_stuck_alike(engine, stuck, equation.from);
}

//  a  ~>  b    if a is stuck, and an enclosing branch has kept a = b
Reduct rewrite(Engine& engine, const Value& stuck) {
  if (engine.equations.stuck().empty() || stuck.is<Local>() || engine.meter.is_spent()) return std::nullopt;
  const void* blocker = blocker_of(engine, stuck);
  return engine.equations.while_matching([&]() -> Reduct {
    engine.equations.note_stuck(stuck);  // it may be part of the side that it is compared with
    for (StuckEquation& equation : std::views::reverse(engine.equations.stuck())) {
      if (equation.is_withdrawn || equation.blocker != blocker || !applies(engine, equation, stuck)) continue;
      engine.equations.rest_on(equation.depth);
      Equations::note_unstuck(stuck);
      return equation.to;
    }
    return std::nullopt;
  });
}

Reduct ask_at_door(Engine& engine, const Value& term) {
  if (engine.effort.questions == 0 || !term.is<Apply>()) return std::nullopt;
  --engine.effort.questions;
  return engine.host.evaluate(term, engine.equations);
}

void note_answer_at_door(Engine& engine, const Value& term) {
  const Equations::Dependence dependence(engine.equations);
  if (Reduct value = ask_at_door(engine, term))
    engine.equations.note_reduct(term, std::move(*value), dependence);
}

Reduct step(Engine& engine, const Value& term) {
  if (Reduct value = ask_at_door(engine, term)) return value;
  if (Reduct reduct = contract(engine, term)) return reduct;
  if (Reduct reduct = rewrite(engine, term)) return reduct;
  if (!engine.meter.is_spent()) engine.equations.note_stuck(term);
  return std::nullopt;
}

/// A variable has its value at hand, and a recursive name would come to hold itself.
bool deserves_memo(const Value& term) {
  if (const auto* name = term.as<Global>()) return !name->use.declaration->found.group->is_recursive;
  return !term.is_unique() && !term.is<Local>();
}

Value whnf_with_memo(Engine& engine, const Value& term) {
  const Equations::Dependence dependence(engine.equations);
  Reduct next = step(engine, term);
  if (!next) return term;
  Value reduct = whnf(engine, std::move(*next));
  engine.equations.note_reduct(term, reduct, dependence);
  return reduct;
}

}  // namespace

Reduct contract(Engine& engine, const Value& term) {
  return term.match(
      [&](const Local<Z>& it) {
        const Value* value = engine.equations.value_of(it);
        return value == nullptr ? Reduct() : *value;
      },
      [&](const Global<Z>& it) { return unfold(engine, it.use); },
      [&](const Apply<Z>& it) { return apply(engine, it); },
      [&](const Case<Z>& it) { return take_branch(engine, it); },
      [](const Let<Z>& it) { return Reduct(instantiate(it.body, it.value)); },
      [](const Annotation<Z>& it) { return Reduct(it.term); },
      [&](const Subst<Z>& it) { return whnf(engine, it.proof).is<Refl>() ? Reduct(it.body) : Reduct(); },
      [](const Abbreviated<Z>& it) { return expand(it); }, [](const auto& /*no_redex*/) { return Reduct(); });
}

Value whnf(Engine& engine, Value term) {
  rebound::check_stack();
  while (!is_canonical(term) && engine.meter.step()) {
    if (const Value* reduct = engine.equations.reduct_of(term)) {
      term = *reduct;
      continue;
    }
    if (engine.equations.is_stuck(term)) break;
    if (deserves_memo(term)) return whnf_with_memo(engine, term);
    Reduct next = step(engine, term);
    if (!next) break;
    term = std::move(*next);
  }
  return term;
}

bool persistently(Engine& engine, std::initializer_list<const Value*> subjects,
                  const std::function<bool()>& work) {
  constexpr Steps growth = 16;
  for (Steps allowance = Engine::first_allowance;; allowance *= growth) {
    bool has_ended = false;
    const bool is_yes = engine.spending(allowance, [&] {
      // As they were written, they are smaller than what they have come to.
      if (allowance == growth * Engine::first_allowance) {
        for (const Value* subject : subjects) note_answer_at_door(engine, *subject);
      }
      const bool result = work();
      has_ended = !engine.meter.is_spent();
      return result;
    });
    // Without an equation that was too costly to learn, two terms may unfold side by side for ever.
    const bool may_lack_equation =
        engine.learning.was_impatient && allowance > 256 * engine.learning.patience;
    if (is_yes || has_ended || may_lack_equation) return is_yes;
  }
}

Value evaluate(Engine& engine, const Value& term) {
  Value head = term;
  if (!is_canonical(head))
    persistently(engine, {&term}, [&] { return is_canonical(head = whnf(engine, term)); });
  return head;
}

Value glance_at(Engine& engine, const Value& term) {
  if (is_canonical(term)) return term;
  return engine.spending(engine.learning.patience, [&] { return whnf(engine, term); });
}

const void* blocker_of(Engine& engine, Value stuck) {
  for (;;) {
    if (stuck.is<Local>()) return stuck.identity();
    if (const auto* name = stuck.as<Global>()) return name->use.declaration;
    const Value* subject = stuck.match(
        [](const Apply<Z>& it) { return &it.function; }, [](const Case<Z>& it) { return &it.scrutinee; },
        [](const Subst<Z>& it) { return &it.proof; }, [](const Contra<Z>& it) { return &it.proof; },
        [](const auto& /*other*/) -> const Value* { return nullptr; });
    if (subject == nullptr) return nullptr;
    stuck = glance_at(engine, *subject);
  }
}

}  // namespace pi::kernel
