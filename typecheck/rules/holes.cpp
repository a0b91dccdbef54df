// The rule for PRINTME.
#include "typecheck/report/display.hpp"
#include "typecheck/rules/judgements.hpp"

namespace pi {

//  ------------------    and report G and A
//  G |- PRINTME <= A
void report_hole(const Context<N>& context, Span span, const Value& type) {
  Checker& checker = *context->checker;
  Entity* declaring = checker.declaring;
  const std::span learned = checker.evaluator.refinement().equations();
  Hole hole{.location = checker.locate(span),
            .declaration = declaring == nullptr ? Symbol() : declaring->name,
            .module = checker.module,
            .locals = context->entries.to_vector(),
            .learned = {learned.begin(), learned.end()},
            .type = type};
  hole.goal = show_goal(checker, hole.locals, type);
  checker.report(
      {.code = Code::hole,
       .severity = checker.evaluator.dialect() == Dialect::tutorial ? Severity::warning : Severity::error,
       .location = hole.location,
       .message = "PRINTME: this hole is still to be filled",
       .goal = hole.goal});
  if (declaring != nullptr)
    declaring->assumptions.push_back({Assumption::Kind::hole, hole.location, declaring->name});
  checker.module->holes.push_back(std::move(hole));
}

}  // namespace pi
