// The unknowns of one declaration, and the problems that wait for them.
#pragma once

#include <functional>

#include "typecheck/rules/context.hpp"
#include "typecheck/savepoint.hpp"

namespace pi {

/// What an unknown stands for, in the user's terms.
struct Purpose {
  enum class Kind : std::uint8_t {
    argument,  ///< for the parameter `name` of the function at `span`
    blank,
    type,          ///< of the term at `span`, or a part of that
    waiting_term,  ///< the term at `span`, whose check waits; unification does not solve it
  };

  Kind kind;
  Span span;
  Symbol name;
  std::uint32_t position = 0;  ///< where an argument would be written
};

/// What only inference knows of a metavariable.
struct Unknown {
  MetaState* variable;
  Purpose purpose;
  Value type;
  const Bound* context;
  Knowledge knowledge;
  /// Its own use as a term over its variables, unless its context has lets as well.
  std::optional<Abstraction> use;
  Unknown* pruned_from = nullptr;  ///< if so, it has no type or context of its own
  bool is_doubted = false;         ///< whether its solution is to be checked against its type
  bool is_optional = false;        ///< made while checking something that needs no elaborating
  bool is_awaited = false;
  std::size_t number = 0;  ///< of those made before it

  /// The one that it was pruned from, in the end, or else itself.
  Unknown& as_made() { return pruned_from == nullptr ? *this : pruned_from->as_made(); }
  const Unknown& as_made() const { return pruned_from == nullptr ? *this : pruned_from->as_made(); }
};

/// A value as a term over the variables of an unknown.
struct Renamed {
  Abstraction term;
  MetaStates unsolved;  ///< that it mentions
  std::size_t weight;
  bool is_final;  ///< whether it mentions no metavariable at all
  /// Whether one variable was given for two, so that the term may have its type only where those are equal.
  bool has_repeated_variable = false;
};

template <class N> struct Fresh {
  Term<N> term;
  Value value;
};

/// Something that cannot be decided yet.
struct Problem {
  enum class Kind : std::uint8_t { equation, term, solution };
  /// `by_default`: nothing else can go on, so make the choice that is most likely meant.
  enum class Mode : std::uint8_t { strictly, by_default };

  Kind kind;
  Span span;
  const Bound* context;
  ValuePair subject;  ///< the two sides, or what a term waits to know
  /// False if it still waits, having called `Inference::wait_for`.
  std::function<bool(Mode)> attempt;
};

/// While it lasts, the checker infers.
class Inference final : public Solver {
 public:
  explicit Inference(Checker& checker);
  Inference(const Inference&) = delete;
  Inference& operator=(const Inference&) = delete;
  ~Inference();

  /// Whether arguments and lambdas may have been left out. Not in a term that has been elaborated.
  bool inserts() const { return !reading_.is_spelt_out; }
  bool has_unsolved() const override { return unsolved_ > 0; }

  Fresh<N> fresh(const Context<N>& context, Value type, const Purpose& purpose);

  enum class Outcome : std::uint8_t { equal, different, waits };
  /// With `different`, `difference` says where.
  Outcome unify(const Value& a, const Value& b, Problem::Mode mode, Conversion::Difference& difference);

  /// Notes the unknowns of a value as those that the problem at hand waits for. False if it has none.
  bool wait_for(const Value& value);
  void wait_for(const MetaState& variable);
  void postpone(Problem problem);
  /// A stand-in for the term that `judge` gives once `is_ready`.
  Term<N> postpone_term(const Context<N>& context, Span span, const Value& subject,
                        std::function<bool(Problem::Mode)> is_ready, std::function<Term<N>()> judge);
  /// Tries the problems again for which something has been solved.
  void wake();

  /// For goals and hovers, which read better with the solutions.
  void when_settled(std::function<void()> work);

  /// Decides all that can be, and reports what is left.
  void finish();

  /// Runs `check` on a term that needs nothing inserted, with unknowns that may stay unsolved.
  void spelt_out(const std::function<void()>& check);
  /// Decides all that can be, and gives `Type` to each unknown type that is left. False if something waits.
  bool settle_anyhow();

  /// Work that may be taken back. While it lasts no earlier problem is woken, so all that comes of it is its
  /// own.
  class Tentative {
   public:
    explicit Tentative(Inference& inference);
    Tentative(const Tentative&) = delete;
    Tentative& operator=(const Tentative&) = delete;
    ~Tentative();

    bool has_postponed() const { return inference_.problems_so_far_ != problems_; }
    /// Whether a problem of its own still waits, perhaps for one that it has held back.
    bool is_held_up() const;
    /// Drops its unknowns and problems. A solution cannot be dropped, so one for an earlier unknown is
    /// doubted.
    void take_back() const;

   private:
    friend Inference;
    /// For a problem that is ready to be woken.
    bool holds_back(std::size_t problem);

    Inference& inference_;
    Tentative* outer_;
    std::size_t unknowns_, problems_, deferred_, solutions_;
    bool has_held_back_ = false;
  };

  /// The datatype whose parameters are being checked, and so cannot be given arguments yet.
  const Datatype* unfinished_header = nullptr;

  // For the parts of inference.
  Checker& checker() const { return checker_; }
  const Bound* bind(Bound bound) { return &bounds_.emplace_back(std::move(bound)); }
  MetaState& new_variable(Symbol name);
  /// Solves `variable` by a new one that has only some of its `variables` and further arguments.
  void prune(const Flexible& use, const std::vector<bool>& is_kept);
  void record(MetaState& variable, Abstraction solution, MetaStates open, std::size_t weight, bool is_final);

  /// Large values that have been given a solved metavariable, so that they stay shared.
  struct Shared {
    Value value;
    const MetaState* variable;
    Values arguments;
  };
  boost::unordered_flat_map<const Cell*, Shared>& shared_values();

  /// How the terms at hand are read.
  struct Reading {
    bool is_spelt_out = false;
    const Unknown* blamed = nullptr;  ///< whose solution they are part of
  };
  struct Waiting {
    Problem problem;
    Knowledge knowledge;
    Reading reading;
    MetaStates blockers;
    std::size_t number;
  };

 private:
  // unification.cpp
  bool solve(const Value& a, const Value& b, Sides sides) override;
  void put_off(const Value& a, const Value& b) override;
  bool solve_directly(const Value& use, const Value& other, Sides sides);
  void adopt(Unknown& unknown, Renamed solution, Sides sides);
  bool solve_head(const Flexible& use, const Value& other, Sides sides);
  bool intersect(const Flexible& a, const Flexible& b);
  bool may_solve(const MetaState& variable) const;
  void doubt(Unknown& unknown);
  bool check_solution(const Unknown& unknown);

  // inference.cpp
  Unknown& new_unknown(const Purpose& purpose, Value type, const Bound* context);
  bool attempt(Waiting& waiting, Problem::Mode mode);
  template <class Wanted> bool attempt_all(Problem::Mode mode, Wanted is_wanted);
  void settle();
  void require_what_solutions_mention();
  void read_as(Reading reading, const std::function<void()>& work);

  Checker& checker_;
  const Savepoint start_;
  Pooled<Bound> bounds_;
  Pooled<Unknown> unknowns_;
  std::size_t unsolved_ = 0;
  std::size_t solutions_ = 0;
  Tentative* tentative_ = nullptr;  ///< the innermost
  std::vector<Unknown*> solved_tentatively_;

  std::vector<Waiting> waiting_;
  std::size_t problems_so_far_ = 0;
  MetaStates blockers_;
  bool has_news_ = false;
  bool is_attempting_ = false;
  bool has_put_off_ = false;
  Problem::Mode mode_ = Problem::Mode::strictly;
  Reading reading_;

  std::vector<std::pair<Knowledge, std::function<void()>>> deferred_;
  boost::unordered_flat_map<const Cell*, Shared> shared_values_;
  Knowledge shared_under_;
};

/// Runs `work` now, or where there is inference once its unknowns are solved. It may hold no references.
template <class Work> void when_settled(Checker& checker, Work work) {
  checker.inference == nullptr ? work() : checker.inference->when_settled(std::move(work));
}

/// Outermost first.
std::vector<Local> locals_of(const Bound* context);

}  // namespace pi
