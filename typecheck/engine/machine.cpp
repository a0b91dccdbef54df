#include "typecheck/engine/machine.hpp"

#include "typecheck/engine/flexible.hpp"
#include "typecheck/engine/function.hpp"
#include "typecheck/engine/matching.hpp"
#include "typecheck/engine/suspend.hpp"

namespace pi {
namespace {

using rebound::close;
using rebound::close_with;

Value share(Cell* cell) { return cell == nullptr ? Value() : Value::share(cell); }

Value consume(Value call) {
  const Routine& routine = *call->as<Call>().routine;
  return Value::adopt(routine.consume(call.release()));
}

template <class N>
[[gnu::always_inline]] inline Value construct(const Bindings<N>& env, const Construct<N>& it) {
  return make_with<Compound>(
      Kind::constructor, &it.shape, it.arguments.size(), [&](std::size_t i) __attribute__((always_inline)) {
        const TermView<N> field = it.arguments[i].term;
        const auto* constant = field.template as<Construct>();
        const bool is_constant = constant != nullptr && constant->arguments.empty();
        return is_constant ? make<Compound>(Kind::constructor, &constant->shape) : delay<N>(env, field);
      });
}

/// Like `delay`, but builds at once what costs no more than its thunk would.
template <class N>
[[gnu::always_inline]] inline Value argument_value(const Bindings<N>& env, TermView<N> term) {
  if (const auto* variable = term.template as<Var>()) return env[variable->index];
  if (term.template is<Lambda>()) return make<Function>(Kind::function, Closure(env, term));
  if (const auto* it = term.template as<Construct>()) return construct(env, *it);
  return delay(env, term);
}

/// The values that take no further evaluation, and are not common enough for the main loop.
[[gnu::noinline]] Value build(const Closure& closure) {
  return closure.open([&]<class N>(const Bindings<N>& env, TermView<N> term) {
    return term.match([&](const Pi<N>&) { return make<Closed>(Kind::pi, closure); },
                      [&](const Numeral<N>& it) { return make<Number>(Kind::numeral, it.value); },
                      [&](const Data<N>&) { return fold(env, term); },
                      [&](const Equality<N>&) { return fold(env, term); },
                      [&](const Constant<N>& it) { return value_of(it.keyword); },
                      [&](const auto&) { return make_atom(Kind::unknown); });
  });
}

/// One run of the machine. Each reduction either moves `focus` on or sets `result` and finishes.
class Run {
 public:
  [[gnu::always_inline]] Run(Machine& machine, Closure start) : machine_(machine), focus_(std::move(start)) {}

  [[gnu::always_inline]] Value finish() {
    const auto reduce_focus = [this](const auto& env, auto term)
                                  __attribute__((always_inline)) { return reduce(env, term); };
    while (machine_.budget.step() && focus_.open(reduce_focus) == Next::go_on) {
    }
    return std::move(result_);
  }

 private:
  enum class Next : std::uint8_t { go_on, done };

  [[gnu::always_inline]] Next go_to(Closure next) {
    focus_ = std::move(next);
    return Next::go_on;
  }

  [[gnu::always_inline]] Next give(Value result) {
    result_ = std::move(result);
    return Next::done;
  }

  template <class N> [[gnu::always_inline]] Next reduce(const Bindings<N>& env, TermView<N> term) {
    switch (term.form()) {
      case form<Var>: return enter_value(env[term.template get<Var>().index]);
      case form<Ref>: return enter_value(as_definition(*term.template get<Ref>().global).value);
      case form<Apply>: return reduce(env, term.template get<Apply>());
      case form<Case>: return reduce(env, term.template get<Case>());
      case form<Lambda>: return give(make<Function>(Kind::function, std::move(focus_)));
      case form<Construct>: return give(construct(env, term.template get<Construct>()));
      case form<Let>: return reduce(env, term.template get<Let>());
      case form<Annotation>: return go_to({env, term.template get<Annotation>().term});
      case form<Subst>: return reduce(env, term.template get<Subst>());
      case form<Contra>: return stick(evaluate(machine_, {env, term.template get<Contra>().proof}));
      case form<Meta>: return enter_value(value_of_meta(Closure(env, term)));
      default: return give(build(Closure(env, term)));
    }
  }

  /// A thunk that nothing else holds needs no update, so a loop through such thunks takes no stack.
  [[gnu::always_inline]] Next enter_value(Value value) {
    if (!value->is_suspended()) return give(std::move(value));
    {
      const Closure finished = std::move(focus_);
    }
    if (value->kind == Kind::call && value.is_unique()) {
      value = consume(std::move(value));
      if (!value) return Next::done;
    }
    if (value->kind == Kind::thunk && value.is_unique()) return go_to(std::move(value->as<Closed>().closure));
    return give(share(whnf(machine_, value)));
  }

  /// The value of the head of an application or of a scrutinee. `keep` holds it if nothing else does.
  template <class N>
  [[gnu::always_inline]] Cell* demand(const Bindings<N>& env, TermView<N> term, Value& keep) {
    if (const auto* variable = term.template as<Var>()) return whnf(machine_, env[variable->index]);
    if (const auto* name = term.template as<Ref>()) {
      const Definition& definition = as_definition(*name->global);
      machine_.budget.note_unfolding(&definition);
      return definition.function ? definition.function.get() : whnf(machine_, definition.value);
    }
    keep = evaluate(machine_, {env, term});
    return keep.get();
  }

  [[gnu::always_inline]] Next stick(Value subject) {
    return give(subject ? make_stuck(std::move(subject), std::move(focus_)) : Value());
  }

  //  (\x ... . b) a ...  -->  b {a/x, ...}
  template <class N> [[gnu::always_inline]] Next reduce(const Bindings<N>& env, const Apply<N>& it) {
    Value keep;
    Cell* head = demand<N>(env, it.head, keep);
    const Argument<N>* next = it.arguments.data();
    const auto argument = [&](std::size_t i)
                              __attribute__((always_inline)) { return argument_value<N>(env, next[i].term); };
    for (std::size_t left = it.arguments.size(); head != nullptr; head = keep.get()) {
      std::size_t taken = 1;
      if (head->kind == Kind::function) [[likely]] {
        auto& function = head->as<Function>();
        taken = arguments_lacking(function);
        if (left < taken) return give(apply_partly(function, left, argument));
        if (const Routine* routine = routine_if_hot(machine_, function)) {
          Value call = make_call(function, *routine, argument);
          keep = {};
          if (left == taken) [[likely]]
            return enter_value(std::move(call));
          keep = evaluate_unshared(machine_, std::move(call));
        } else {
          Closure body = enter(function, argument);
          if (left == taken) [[likely]]
            return go_to(std::move(body));
          keep = evaluate(machine_, std::move(body));
        }
      } else {
        keep = make_stuck_application(Value::share(head), delay<N>(env, next->term), next->brackets);
        if (left == taken) return give(std::move(keep));
      }
      left -= taken;
      next += taken;
    }
    return Next::done;
  }

  //  case C a ... of ...; C x ... -> b; ...  -->  b {a/x, ...}
  template <class N> [[gnu::always_inline]] Next reduce(const Bindings<N>& env, const Case<N>& it) {
    if (!it.branches.empty() && it.branches.front().pattern().is_variable()) [[unlikely]] {
      return select(delay<N>(env, it.scrutinee));
    }
    Value keep;
    Cell* subject = demand<N>(env, it.scrutinee, keep);
    if (subject == nullptr) return Next::done;
    if (subject->kind == Kind::constructor) [[likely]] {
      auto& constructor = subject->as<Compound>();
      const Symbol name = constructor.shape->name;
      for (const Branch<N>& branch : it.branches) {
        const Pattern& pattern = branch.pattern();
        if (pattern.shape.name != name && !pattern.is_variable()) continue;
        if (pattern.kind != Pattern::Kind::flat || pattern.size() != constructor.count) break;
        return go_to(close_with(branch, env, [&](std::uint32_t i) { return constructor.fields()[i]; }));
      }
    }
    return subject->is_neutral() ? stick(Value::share(subject)) : select(Value::share(subject));
  }

  /// Numerals, variable patterns and nested patterns.
  [[gnu::always_inline]] Next select(Value subject) {
    // A copy: if its own address were taken, the focus would live in memory throughout the loop.
    Selection selection = select_slowly(machine_, Closure(focus_), subject);
    if (selection.body) return go_to(std::move(*selection.body));
    return selection.outcome == Match::stuck ? stick(std::move(subject)) : Next::done;
  }

  [[gnu::noinline]] static Selection select_slowly(Machine& machine, const Closure& case_term,
                                                   const Value& subject) {
    return select_branch(case_term, subject, [&](const Value& part) { return share(whnf(machine, part)); });
  }

  //  let x = a in b  -->  b {a/x}
  template <class N> [[gnu::always_inline]] Next reduce(const Bindings<N>& env, const Let<N>& it) {
    return go_to(close(it.body, env, delay<N>(env, it.value)));
  }

  //  subst a by Refl  -->  a
  template <class N> [[gnu::always_inline]] Next reduce(const Bindings<N>& env, const Subst<N>& it) {
    Value proof = evaluate(machine_, {env, it.proof});
    return proof && proof->kind == Kind::refl ? go_to({env, it.body}) : stick(std::move(proof));
  }

  Machine& machine_;
  Closure focus_;
  Value result_;
};

/// Many thunks are of constructors, which need no run of the machine.
[[gnu::always_inline]] inline Value value_of_thunk(Machine& machine, const Closure& text) {
  if (text.form() != form<Construct>) return evaluate(machine, text);
  if (!machine.budget.step()) return {};
  return text.open([](const auto& env, auto term) { return construct(env, term.template get<Construct>()); });
}

}  // namespace

Value evaluate(Machine& machine, Closure closure) {
  if (rebound::stack_is_low()) [[unlikely]] {
    machine.budget.stop(Stop::stack);
    return {};
  }
  return Run(machine, std::move(closure)).finish();
}

Value evaluate_unshared(Machine& machine, Value suspended) {
  if (suspended->kind == Kind::call) suspended = consume(std::move(suspended));
  if (!suspended || suspended->kind != Kind::thunk) return suspended;
  Closure rest = std::move(suspended->as<Closed>().closure);
  return evaluate(machine, std::move(rest));
}

Cell* run_thunk(Machine& machine, Cell& thunk) {
  if (thunk.kind == Kind::folded) {
    auto& folded = thunk.as<Folded>();
    if (folded.result) return folded.result.get();
    if (folded.definition != nullptr) machine.budget.note_unfolding(folded.definition);
    folded.result = value_of_thunk(machine, folded.closure);
    return folded.result.get();
  }
  if (thunk.kind == Kind::call) return thunk.as<Call>().routine->force(&thunk);
  Value result = value_of_thunk(machine, thunk.as<Closed>().closure);
  if (!result) return nullptr;
  if (thunk.kind != Kind::thunk) return evaluated_cell(thunk);  // the budget's bystander has run it meanwhile
  std::destroy_at(&thunk.as<Closed>().closure);
  return become_evaluated(thunk, 1, std::move(result));
}

Value apply(Machine& machine, const Value& function, Value argument, Brackets brackets) {
  if (function->kind != Kind::function)
    return make_stuck_application(function, std::move(argument), brackets);
  return share(whnf(machine, apply_later(function, std::move(argument))));
}

}  // namespace pi
