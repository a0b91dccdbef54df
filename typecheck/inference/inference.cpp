#include "typecheck/inference/inference.hpp"

#include <ranges>
#include <rebound/free_variables.hpp>

#include "typecheck/inference/filling.hpp"
#include "typecheck/inference/unsolved.hpp"

namespace pi {
namespace {

Sequence<Term<N>> variables_of(const Context<N>& context) {
  if (const std::optional<Term<N>>& latest = context->latest_unknown) return latest->get<Meta>().arguments;
  Sequence<Term<N>> variables;
  variables.reserve(context->bound == nullptr ? 0 : context->bound->count);
  for (const Bound* bound = context->bound; bound != nullptr; bound = bound->outer) {
    if (const auto index = bound->position.in(context->size)) variables.emplace_back(Var<N>{*index});
  }
  std::ranges::reverse(variables);
  return variables;
}

}  // namespace

const Local* keep_local(Inference& inference, const Bound*& bound, rebound::Level position,
                        const Local& local) {
  const Bound* kept = inference.bind({local, position, bound == nullptr ? 1 : bound->count + 1, bound});
  if (local.value->kind == Kind::variable && local.value->as<Variable>().level == local.level) bound = kept;
  return &kept->local;
}

std::vector<Local> locals_of(const Bound* context) {
  std::vector<Local> locals;
  for (; context != nullptr; context = context->outer) locals.push_back(context->local);
  std::ranges::reverse(locals);
  return locals;
}

Inference::Inference(Checker& checker) : checker_(checker), start_(checker) {
  checker.inference = this;
  checker.has_inferred = true;
  if (checker.evaluator.refinement().empty()) checker.evaluator.forget_equations_across_types();
}

Inference::~Inference() {
  checker_.inference = nullptr;
  for (const Unknown& unknown : unknowns_) {
    unknown.variable->unknown = nullptr;
    unknown.variable->own_use = unknown.variable->own_value = {};
  }
}

// Unknowns

MetaState& Inference::new_variable(Symbol name) {
  checker_.budget.step_or_throw();
  MetaState& variable = checker_.module->metavariables.emplace_back();
  variable.name = name;
  return variable;
}

Unknown& Inference::new_unknown(const Purpose& purpose, Value type, const Bound* context) {
  MetaState& variable = new_variable(purpose.name);
  variable.unknown = &unknowns_.emplace_back(
      Unknown{&variable, purpose, std::move(type), context, checker_.evaluator.knowledge()});
  variable.unknown->is_optional = reading_.is_spelt_out;
  variable.unknown->number = unknowns_.size() - 1;
  ++unsolved_;
  return *variable.unknown;
}

Fresh<N> Inference::fresh(const Context<N>& context, Value type, const Purpose& purpose) {
  Unknown& unknown = new_unknown(purpose, std::move(type), context->bound);
  Term<N> term = Meta<N>{unknown.variable, variables_of(context)};
  context->latest_unknown = term;
  unknown.variable->own_use = value_of_new(context, term);
  if (term.get<Meta>().arguments.size() == context->size.count())
    unknown.use = checker_.module->elaborated_terms.back();
  return {std::move(term), unknown.variable->own_use};
}

void Inference::record(MetaState& variable, Abstraction solution, MetaStates open, std::size_t weight,
                       bool is_final) {
  variable.open = std::move(open);
  variable.weight = weight;
  variable.is_final = is_final;
  set_solution(variable, std::move(solution));
  if (variable.unknown == nullptr) return;
  --unsolved_;
  ++solutions_;
  if (tentative_ != nullptr) solved_tentatively_.push_back(variable.unknown);
  has_news_ |= variable.unknown->is_awaited;
  checker_.evaluator.forget_resumptions();
}

/// Reading a value may have needed the refinement.
boost::unordered_flat_map<const Cell*, Inference::Shared>& Inference::shared_values() {
  if (Knowledge now = checker_.evaluator.knowledge(); now != shared_under_) {
    shared_values_.clear();
    shared_under_ = std::move(now);
  }
  return shared_values_;
}

// Problems

void Inference::wait_for(const MetaState& variable) {
  if (variable.unknown != nullptr) variable.unknown->is_awaited = true;
  blockers_.push_back(&variable);
}

bool Inference::wait_for(const Value& value) {
  MetaStates unsolved;
  if (has_unsolved()) add_unsolved(checker_.evaluator, value, unsolved);
  for (const MetaState* variable : unsolved) wait_for(*variable);
  return !unsolved.empty();
}

void Inference::postpone(Problem problem) {
  checker_.budget.step_or_throw();
  waiting_.push_back({std::move(problem), checker_.evaluator.knowledge(), reading_,
                      std::exchange(blockers_, {}), problems_so_far_++});
}

Term<N> Inference::postpone_term(const Context<N>& context, Span span, const Value& subject,
                                 std::function<bool(Problem::Mode)> is_ready,
                                 std::function<Term<N>()> judge) {
  MetaState& variable =
      *new_unknown({Purpose::Kind::waiting_term, span}, checker_.unknown, context->bound).variable;
  variable.is_written = true;
  const auto attempt = [this, &variable, size = context->size, is_ready = std::move(is_ready),
                        judge = std::move(judge)](Problem::Mode mode) {
    if (!is_ready(mode)) return false;
    const std::size_t faults = checker_.faults;
    Term<N> term = Gap<N>{};
    try {
      term = judge();
    } catch (const Rejected&) {
      term = Gap<N>{};  // counted in `Checker::faults`
    }
    Abstraction whole = Abstraction::bind({size.count()}, size, term);
    MetaStates open = unsolved_in(whole);
    // Unknowns may have been solved by the stand-in, and then have come to be parts of the term.
    if (checker_.faults == faults && std::ranges::count(open, &variable) > 0)
      report_circular(checker_, *variable.unknown);
    if (checker_.faults != faults) {
      whole = Abstraction::bind({size.count()}, size, Term<N>(Gap<N>{}));
      open.clear();
    }
    record(variable, std::move(whole), std::move(open), 0, false);
    return true;
  };
  postpone({Problem::Kind::term, span, context->bound, {subject, {}}, attempt});
  // Unlike any other, this one may mention the variables of lets.
  const auto all = rebound::Env<Language, N, N>::identity().to_vector(context->size);
  return {Meta<N>{&variable, {all.begin(), all.end()}}, span};
}

void Inference::read_as(Reading reading, const std::function<void()>& work) {
  struct Restore {
    Inference& self;
    Reading outer;
    bool was_observed;
    ~Restore() { self.reading_ = outer, self.checker_.is_observed = was_observed; }
  } const restore{*this, std::exchange(reading_, reading), checker_.is_observed};
  checker_.is_observed = checker_.is_observed && !reading.is_spelt_out;
  const Savepoint start(checker_);
  work();
  if (reading.blamed == nullptr) return;
  const bool is_wrong = start.has_fault();
  start.restore();
  if (is_wrong) report_ill_typed(checker_, *reading.blamed);
}

void Inference::spelt_out(const std::function<void()>& check) { read_as({.is_spelt_out = true}, check); }

bool Inference::attempt(Waiting& waiting, Problem::Mode mode) {
  checker_.budget.step_or_throw();
  const Evaluator::Elsewhere there(checker_.evaluator, waiting.knowledge);
  bool is_decided = true;
  blockers_.clear();
  read_as(waiting.reading, [&] {
    try {
      is_decided = waiting.problem.attempt(mode);
    } catch (const Rejected&) {
      is_decided = true;  // counted in `Checker::faults`
    }
  });
  waiting.blockers = std::exchange(blockers_, {});
  return is_decided;
}

/// Goes once through the problems, and says whether anything came of it. By default it stops at the first
/// success that wakes another problem, which may then need no default.
template <class Wanted> bool Inference::attempt_all(Problem::Mode mode, Wanted is_wanted) {
  const bool was_attempting = std::exchange(is_attempting_, true);
  const std::size_t solutions = solutions_;
  bool has_decided = false;
  std::vector<Waiting> earlier = std::exchange(waiting_, {});
  std::vector<Waiting> left;
  for (Waiting& waiting : earlier) {
    const bool has_stopped = mode == Problem::Mode::by_default && has_news_;
    if (!has_stopped && is_wanted(waiting) && attempt(waiting, mode)) {
      has_decided = true;
    } else {
      left.push_back(std::move(waiting));
    }
  }
  std::ranges::move(waiting_, std::back_inserter(left));
  waiting_ = std::move(left);
  is_attempting_ = was_attempting;
  return has_decided || solutions_ != solutions;
}

void Inference::wake() {
  const auto is_ready = [this](const Waiting& waiting) {
    const auto is_solved = [](const MetaState* it) { return it->solution.has_value(); };
    return std::ranges::any_of(waiting.blockers, is_solved) &&
           (tentative_ == nullptr || !tentative_->holds_back(waiting.number));
  };
  while (!is_attempting_ && std::exchange(has_news_, false)) attempt_all(Problem::Mode::strictly, is_ready);
}

void Inference::settle() {
  const auto of_kind = [](Problem::Kind kind) {
    return [kind](const Waiting& it) { return it.problem.kind == kind; };
  };
  do wake();
  while (!waiting_.empty() && (attempt_all(Problem::Mode::strictly, [](const Waiting&) { return true; }) ||
                               attempt_all(Problem::Mode::by_default, of_kind(Problem::Kind::equation)) ||
                               attempt_all(Problem::Mode::by_default, of_kind(Problem::Kind::term))));
}

bool Inference::settle_anyhow() {
  settle();
  for (const Unknown& unknown : unknowns_) {
    if (unknown.variable->solution || unknown.pruned_from != nullptr ||
        checker_.evaluator.force(unknown.type)->kind != Kind::universe)
      continue;
    const auto type = []<class P>(rebound::Size<P>) { return Term<P>(Constant<P>{Keyword::type}); };
    record(*unknown.variable,
           Abstraction::bind({unknown.context == nullptr ? 0 : unknown.context->count}, type), {}, 1, true);
    settle();
  }
  return waiting_.empty() && !has_unsolved();
}

void Inference::when_settled(std::function<void()> work) {
  deferred_.emplace_back(checker_.evaluator.knowledge(), std::move(work));
}

/// An optional unknown may stay unsolved only if it is no part of the term.
void Inference::require_what_solutions_mention() {
  for (const Unknown& unknown : unknowns_) {
    if (unknown.is_optional || !unknown.variable->solution) continue;
    for (const MetaState* part : unknown.variable->unsolved_parts()) {
      if (part->unknown == nullptr || !std::exchange(part->unknown->is_optional, false)) continue;
      if (part->unknown->purpose.span == Span())
        part->unknown->purpose = unknown.purpose;  // a solution has no places
    }
  }
}

void Inference::finish() {
  settle();
  for (const auto& [knowledge, work] : std::exchange(deferred_, {})) {
    const Evaluator::Elsewhere there(checker_.evaluator, knowledge);
    work();
  }
  if (checker_.is_observed) tell_of_solutions(checker_, unknowns_);
  if (!has_unsolved() && waiting_.empty()) return;
  require_what_solutions_mention();
  report_unsolved(checker_, unknowns_, waiting_,
                  start_.has_fault() || start_.has_hole() ? Fault::cascade : Fault::independent);
}

}  // namespace pi
