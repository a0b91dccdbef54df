// Evaluation with what is known now: the refinements of the enclosing branches, and definitions that came
// after their first use.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <memory>
#include <rebound/refinement.hpp>

#include "typecheck/engine/machine.hpp"

namespace pi {

using Refinement = rebound::Refinement<Value>;
/// A refinement as it was at some point; null for an empty one.
using Knowledge = std::shared_ptr<const std::vector<Refinement::Equation>>;

class KeptEquations;

class Evaluator {
 public:
  /// `dialect` is `rebound` or `tutorial`: inference changes nothing about evaluation.
  Evaluator(Budget& budget, Dialect dialect);
  ~Evaluator();

  Budget& budget() const { return budget_; }
  Dialect dialect() const { return dialect_; }
  Refinement& refinement() { return refinement_; }

  Knowledge knowledge();
  /// While it lasts, the refinement is another.
  class Elsewhere {
   public:
    Elsewhere(Evaluator& evaluator, const Knowledge& knowledge);
    Elsewhere(const Elsewhere&) = delete;
    Elsewhere& operator=(const Elsewhere&) = delete;
    ~Elsewhere();

   private:
    Evaluator& evaluator_;
    std::optional<Refinement> outer_;
  };

  KeptEquations& kept();
  bool has_kept_equations() { return kept_ != nullptr && any_kept(); }
  void note_use_of_kept_equation() { used_kept_equation_ = true; }
  /// Whether one has changed a value since the last call.
  bool used_kept_equation() { return std::exchange(used_kept_equation_, false); }

  /// Whether the occurs check may guess that an unknown will not use an argument, and whether it has.
  enum class Guessing : std::uint8_t { forbidden, allowed, done };
  Guessing guessing = Guessing::forbidden;

  /// An equation between parts that need not have one type can give a variable a value of another type.
  void note_equation_across_types() { has_equation_across_types_ = true; }
  void forget_equations_across_types() { has_equation_across_types_ = false; }
  bool may_mix_types() const { return has_equation_across_types_ && !refinement_.empty(); }

  /// Whether something written with these brackets is irrelevant.
  bool is_irrelevant(Brackets brackets) const {
    return brackets == Brackets::square && dialect_ == Dialect::tutorial;
  }
  bool brackets_agree(Brackets a, Brackets b) const { return is_irrelevant(a) == is_irrelevant(b); }

  /// Later than that of every variable so far.
  rebound::Level next_level() { return level_ = level_.next(); }
  Value fresh_variable(Symbol name) { return make<Variable>(Kind::variable, next_level(), name); }

  /// What the enclosing branches know a variable to be; null for any other value.
  const Value* solution_of(const Cell& cell) const {
    if (cell.kind != Kind::variable) return nullptr;
    if (watch_ != nullptr) [[unlikely]]
      watch_->note(cell.as<Variable>().level);
    const Value* solution = refinement_.find(cell.as<Variable>().level);
    latest_used_ = std::max(latest_used_, solution, std::less<>());
    return solution;
  }

  /// While it lasts, notes whether anything asks what one of some variables is.
  class Watch {
   public:
    Watch(Evaluator& evaluator, boost::unordered_flat_set<rebound::Level> variables)
        : evaluator_(evaluator),
          outer_(std::exchange(evaluator.watch_, this)),
          variables_(std::move(variables)) {}
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { evaluator_.watch_ = outer_; }

    bool was_asked() const { return was_asked_; }
    void note(rebound::Level variable);

   private:
    Evaluator& evaluator_;
    Watch* outer_;
    boost::unordered_flat_set<rebound::Level> variables_;
    bool was_asked_ = false;
  };

  /// Weak head normal form, or null if the budget refuses.
  Value try_force(Value value) { return force_in_place(value) ? std::move(value) : Value(); }

  /// The same, replacing `value`. False if the budget refuses.
  [[gnu::always_inline]] bool force_in_place(Value& value) {
    if (value->is_suspended()) {
      Cell* result = whnf(machine_, value);
      if (result == nullptr) return false;
      value = Value::share(result);
    }
    if (!value->is_neutral()) return true;
    const Cell& blocker = *blocker_of(value.get());
    if (blocker.kind == Kind::variable && stays_stuck_on(blocker)) return true;
    value = resume(std::move(value));
    return static_cast<bool>(value);
  }

  [[gnu::always_inline]] Value force(const Value& value) {
    return value->is_suspended() || value->is_neutral() ? force_slowly(value) : value;
  }

  /// Like `force`, but a thunk that nothing else holds lets go of its values as it runs.
  Value force_unshared(Value value);

  /// The body of a function with these for all the arguments that it lacks, as a thunk.
  Value suspend_call(const Value& function, const Values& arguments);

  /// While it lasts, a lambda is compiled at its first call. A walked thunk keeps all variables in scope, and
  /// those of the first calls are the roots of what a long computation walks past.
  class CompilingAtOnce {
   public:
    explicit CompilingAtOnce(Evaluator& evaluator)
        : machine_(evaluator.machine_), was_(std::exchange(machine_.compiles_at_once, true)) {}
    CompilingAtOnce(const CompilingAtOnce&) = delete;
    CompilingAtOnce& operator=(const CompilingAtOnce&) = delete;
    ~CompilingAtOnce() { machine_.compiles_at_once = was_; }

   private:
    Machine& machine_;
    bool was_;
  };

  /// `function` has been evaluated. Null if the budget refuses.
  Value try_apply(const Value& function, Value argument) {
    return apply(machine_, function, std::move(argument), Brackets::none);
  }

  /// Call this when a name gains or loses a definition, or a metavariable is solved.
  void forget_resumptions();

  /// Whether, since the last call, a value was stuck on something that has been reported as wrong.
  bool met_earlier_error() { return std::exchange(met_earlier_error_, false); }

 private:
  /// One step of a neutral value. `is_final` if it is still stuck on the same thing.
  struct Progress {
    Value value;
    bool is_final;
  };

  [[gnu::always_inline]] bool stays_stuck_on(const Cell& variable) const {
    return watch_ == nullptr &&
           (refinement_.empty() ||
            (kept_ == nullptr && refinement_.find(variable.as<Variable>().level) == nullptr));
  }
  Value force_slowly(Value value);
  bool may_resume(const Cell& blocker);
  bool any_kept();
  void forget_refinement();
  Value resume(Value neutral);
  Value resume_and_rewrite(const Value& neutral);
  Value resume_to_end(const Value& neutral);
  void forget_short_resumptions();
  const Value* short_resumption(const Value& stuck);
  const Value* earlier_resumption(const Value& stuck);
  void remember_resumption(const Value& stuck, const Value& result, std::uint64_t steps);
  void use_equations(std::size_t count);
  Value with_solutions(const Value& stuck) const;
  Progress advance(const Value& neutral);
  Progress eliminate(const Value& original, Value subject);

  Budget& budget_;
  Machine machine_;
  Dialect dialect_;
  Refinement refinement_;
  Watch* watch_ = nullptr;
  std::unique_ptr<KeptEquations> kept_;
  Knowledge knowledge_;
  std::uint64_t knowledge_version_ = 0;
  rebound::Level level_;
  bool met_earlier_error_ = false;
  bool used_kept_equation_ = false;
  bool has_equation_across_types_ = false;

  /// A stuck value must not hold what it became under a refinement, so that is shared here instead, until
  /// the refinement changes. Without it, `let x2 = and x1 x1 in let x3 = and x2 x2 in ...` is exponential.
  struct Resumption {
    Value stuck, result;
  };
  boost::unordered_flat_map<const Cell*, Resumption> resumptions_;
  std::uint64_t resumptions_version_ = 0;

  /// One that took long outlives inner branches, for as long as the equations that it used are known.
  struct LongResumption : Resumption {
    std::vector<Refinement::Equation> known;
  };
  boost::unordered_flat_map<const Cell*, LongResumption> long_resumptions_;
  /// In the refinement, while it does not change.
  mutable const Value* latest_used_ = nullptr;
};

}  // namespace pi
