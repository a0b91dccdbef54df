#include "typecheck/inference/elaborating.hpp"

#include "typecheck/inference/filling.hpp"
#include "typecheck/inference/preparing.hpp"
#include "typecheck/rules/demands.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {
namespace {

/// In `subst a by (p : _ = x)`, the equation solves `x` on the guess that `_` will not mention it. What has
/// been checked on such a guess is checked again, once it is known in full.
class Guesses {
 public:
  explicit Guesses(Checker& checker) : checker_(checker) { checker.evaluator.guessing = Guessing::allowed; }
  Guesses(const Guesses&) = delete;
  Guesses& operator=(const Guesses&) = delete;
  ~Guesses() { checker_.evaluator.guessing = Guessing::forbidden; }

  template <class Check> void confirm(Check check_again) const {
    const bool has_guessed =
        std::exchange(checker_.evaluator.guessing, Guessing::forbidden) == Guessing::done;
    if (!has_guessed || start_.has_fault() || start_.has_hole()) return;
    checker_.inference->spelt_out(check_again);
    checker_.inference->finish();
  }

 private:
  using Guessing = Evaluator::Guessing;

  Checker& checker_;
  Savepoint start_{checker_};
};

}  // namespace

Typed judge_whole_in(const Context<N>& context, Term<N>& term, const Value& type,
                     Elaborating::Solutions solutions) {
  Checker& checker = *context->checker;
  if (checker.inference == nullptr)
    return type ? Typed{checked_value(context, term, type).value, type} : inferred_value(context, term).typed;
  const std::size_t faults = checker.faults;
  const Guesses guesses(checker);
  keep(context, term);
  Judged<N> judged = type ? Judged<N>() : inferred_value(context, term);
  if (type) judged.term = check(context, term, type);
  // An inferred type is made a term, so that it holds nothing of the search for it.
  std::optional<Fresh<N>> inferred;
  if (!type && checker.faults == faults) {
    inferred = checker.inference->fresh(context, checker.universe, {Purpose::Kind::type, term.note()});
    require_equal(context, {Demand::Kind::type, term.note()}, inferred->value, judged.typed.type);
  }
  checker.inference->finish();
  guesses.confirm([&] {
    const Term<N> whole = filled_in(*checker.module, kept(context, judged.term.value_or(term)));
    check(context, kept(context, whole), type ? type : inferred->value);
  });
  if (checker.faults != faults) return {checker.unknown, type ? type : checker.unknown};
  if (judged.term) term = kept(context, *judged.term);
  if (judged.term && solutions == Elaborating::Solutions::filled_in) term = filled_in(*checker.module, term);
  return {value_of_new(context, term),
          inferred ? value_of_new(context, filled_in(*checker.module, inferred->term)) : type};
}

void Elaborating::judge(const Context<Z>& context, Datatype& datatype) const {
  const std::size_t faults = checker_.faults;
  if (!inference_) return check_data_body(context, datatype);
  const Guesses guesses(checker_);
  check_data_body(context, datatype);
  inference_->finish();
  if (checker_.faults != faults) return;
  checker_.module->other_data.push_back(body_of(datatype));
  datatype.body = filled_in_data(*checker_.module, body_of(datatype));
  guesses.confirm([&] { check_data_body(context, datatype); });
}

std::optional<Term<N>> with_annotations_in(Checker& checker, rebound::Size<N> size, const Local* locals,
                                           const Term<N>& term, const Value& type) {
  // The variables at a hole can hold unknowns that were never solved.
  if (!unsolved_in(Abstraction::bind({size.count()}, size, term)).empty()) return std::nullopt;
  const Attempt attempt(checker);
  const Savepoint start(checker);
  Inference inference(checker);
  std::optional<Term<N>> result;
  inference.spelt_out([&] {
    extended(empty_context(checker), size, locals, [&](const Context<N>& context) {
      const Term<N> elaborated = check(erased(context), kept(context, term), type).value_or(term);
      if (inference.settle_anyhow() && !start.has_fault())
        result = filled_in(*checker.module, kept(context, elaborated));
    });
  });
  attempt.undo();
  return result;
}

}  // namespace pi
