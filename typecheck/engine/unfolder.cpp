#include "typecheck/engine/unfolder.hpp"

#include "typecheck/engine/flexible.hpp"
#include "typecheck/engine/function.hpp"
#include "typecheck/engine/matching.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

/// Null if the budget refuses.
Value evaluate_by_name(Evaluator& evaluator, const Value& value) {
  Unfolder unfolder(evaluator, value);
  const Unfolder::Force force = [&](const Value& part) { return evaluate_by_name(evaluator, part); };
  while (unfolder.state() == Unfolder::State::moving) unfolder.advance(force);
  return unfolder.state() == Unfolder::State::finished ? unfolder.result() : Value();
}

/// What a variable or a name is known to be; null for any other value.
const Value* meaning_of(const Evaluator& evaluator, const Cell& cell) {
  if (cell.kind != Kind::postulate) return evaluator.solution_of(cell);
  const Definition& definition = *cell.as<Postulate>().definition;
  return definition.state == Definition::State::defined ? &definition.value : nullptr;
}

bool needs_subject(const Closure& text) {
  return text.open([](const auto&, auto term) {
    const auto* it = term.template as<Case>();
    return it == nullptr || it->branches.empty() || !it->branches.front().pattern().is_variable();
  });
}

}  // namespace

Unfolder::Unfolder(Evaluator& evaluator, Value start) : evaluator_(evaluator) { go_to(std::move(start)); }

std::optional<Unfolder::Position> Unfolder::position() const {
  return text_ ? std::optional(Position{*text_, {arguments_.begin(), arguments_.end()}}) : std::nullopt;
}

void Unfolder::finish(Value result) {
  focus_ = std::move(result);
  state_ = focus_ ? State::finished : State::given_up;
  if (focus_) text_.reset();
}

void Unfolder::go_to(Value next) {
  focus_ = std::move(next);
  text_.reset();
  do {
    if (!focus_ || !evaluator_.budget().step()) return finish({});
  } while (take_small_step());
}

/// False at a position, and at the end.
bool Unfolder::take_small_step() {
  const Value focus = settled(focus_);
  const auto next = [&](Value value) { return focus_ = std::move(value), true; };
  if (const Value* meaning = meaning_of(evaluator_, *focus)) return next(*meaning);
  if (focus->kind == Kind::stuck && !focus->as<Stuck>().term) {
    arguments_.push_back(focus->as<Stuck>().argument);
    return next(focus->as<Stuck>().subject);
  }
  if (focus->kind == Kind::function && arguments_lacking(focus->as<Function>()) <= arguments_.size()) {
    const auto pop = [&](std::size_t) {
      Value argument = std::move(arguments_.back());
      arguments_.pop_back();
      return argument;
    };
    return next(fold(enter(focus->as<Function>(), pop)));
  }
  if (!focus->is_suspended() && !focus->is_neutral()) return finish(focus), false;
  const std::optional<Closure> text = focus->kind == Kind::stuck ? focus->as<Stuck>().term : text_of(*focus);
  if (const MetaState* variable = bare_meta(*focus); variable != nullptr && variable->solution)
    return next(through_solutions(focus));
  if (!text || text->form() == form<Contra> || text->form() == form<Meta>) return finish(focus), false;
  return text->open([&]<class N>(const Bindings<N>& env, TermView<N> term) {
    if (const auto* it = term.template as<Annotation>()) return next(fold<N>(env, it->term));
    if (const auto* it = term.template as<Let>())
      return next(fold(rebound::close(it->body, env, fold<N>(env, it->value))));
    if (term.template is<Var>() || term.template is<Ref>()) return next(fold(*text));
    if (!term.template is<Apply>() && !term.template is<Case>() && !term.template is<Subst>())
      return next(evaluator_.try_force(focus));
    return text_ = text, false;
  });
}

void Unfolder::advance(const Force& force) {
  if (!text_) return;
  const Closure text = *text_;
  if (text.form() == form<Apply>) {
    return go_to(text.open([&]<class N>(const Bindings<N>& env, TermView<N> term) {
      const Apply<N>& call = term.template get<Apply>();
      for (auto argument = call.arguments.rbegin(); argument != call.arguments.rend(); ++argument)
        arguments_.push_back(fold<N>(env, argument->term));
      return fold<N>(env, call.head);
    }));
  }
  const Value subject = needs_subject(text) ? force(subject_of(text)) : subject_of(text);
  if (!subject) return finish({});
  if (text.form() == form<Subst>)
    return subject->kind == Kind::refl ? go_to(fold(body_of_subst(text))) : finish(subject);
  if (needs_subject(text) && !Constructed::covers(*subject)) return finish(subject);
  const auto force_field = [&](const Value& part) { return part == subject ? part : force(part); };
  const Selection selection = select_branch(text, subject, force_field);
  if (selection.body) return go_to(fold(*selection.body));
  finish(selection.outcome == Match::stuck ? make_stuck(subject, text) : Value());
}

Value subject_of(const Closure& text) {
  return text.open([]<class N>(const Bindings<N>& env, TermView<N> term) {
    const auto* it = term.template as<Case>();
    return fold<N>(env, it != nullptr ? it->scrutinee : term.template get<Subst>().proof);
  });
}

bool is_costly(Evaluator& evaluator, const Value& value) {
  constexpr std::uint64_t most_steps = 2048;
  if (!value->is_suspended() && value->kind != Kind::stuck && meaning_of(evaluator, *value) == nullptr)
    return false;
  const Budget::Ration bound(evaluator.budget(), most_steps);
  return !evaluate_by_name(evaluator, value);
}

}  // namespace pi
