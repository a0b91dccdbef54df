#include "typecheck/rules/demands.hpp"

#include "typecheck/inference/inference.hpp"
#include "typecheck/report/errors.hpp"

namespace pi {
namespace {

/// False if it has to wait.
bool try_to_unify(const Context<N>& context, const Demand& demand, const Value& a, const Value& b,
                  Problem::Mode mode) {
  Conversion::Difference difference;
  const Inference::Outcome outcome = context->checker->inference->unify(a, b, mode, difference);
  if (outcome == Inference::Outcome::different) reject_difference(context, demand, a, b, difference);
  return outcome == Inference::Outcome::equal;
}

}  // namespace

void reject_difference(const Context<N>& context, const Demand& demand, const Value& a, const Value& b,
                       const Conversion::Difference& difference) {
  if (demand.kind == Demand::Kind::type) reject::type_mismatch(context, demand.span, a, b, difference);
  if (demand.kind == Demand::Kind::refl) reject::not_equal(context, demand.span, a, b, difference);
  reject::unproved_equation(context, demand.span, *demand.owner, a, b, difference);
}

void unify_or_wait(const Context<N>& context, const Demand& demand, const Value& a, const Value& b) {
  Inference& inference = *context->checker->inference;
  if (!try_to_unify(context, demand, a, b, Problem::Mode::strictly)) {
    inference.postpone({Problem::Kind::equation,
                        demand.span,
                        context->bound,
                        {a, b},
                        [context, demand, a, b](Problem::Mode mode) {
                          context->checker->evaluator.met_earlier_error();
                          return try_to_unify(context, demand, a, b, mode);
                        }});
  }
  inference.wake();
}

}  // namespace pi
