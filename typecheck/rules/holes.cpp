// The rule for PRINTME.
#include "typecheck/inference/inference.hpp"
#include "typecheck/report/display.hpp"
#include "typecheck/report/unlearned.hpp"
#include "typecheck/rules/judgements.hpp"

namespace pi {
namespace {

void report_goal(Checker& checker, Hole hole) {
  const std::span learned = checker.evaluator.refinement().equations();
  hole.learned = {learned.begin(), learned.end()};
  hole.goal = show_goal(checker, hole.locals, hole.type);
  Diagnostic goal{
      .code = Code::hole,
      .severity = checker.evaluator.dialect() == Dialect::tutorial ? Severity::warning : Severity::error,
      .location = hole.location,
      .message = "PRINTME: this hole is still to be filled",
      .goal = hole.goal};
  explain_unlearned(checker, hole.locals, {&hole.type, 1}, goal);
  checker.report(std::move(goal));
  checker.module->holes.push_back(std::move(hole));
}

}  // namespace

//  ------------------    and report G and A
//  G |- PRINTME <= A
void report_hole(const Context<N>& context, Span span, const Value& type) {
  Checker& checker = *context->checker;
  if (span == Span()) return;  // a copy, in a solution
  Entity* declaring = checker.declaring;
  const Hole hole{.location = checker.locate(span),
                  .declaration = declaring == nullptr ? Symbol() : declaring->name,
                  .module = checker.module,
                  .locals = context->all(),
                  .type = type};
  if (declaring != nullptr)
    declaring->assumptions.push_back({Assumption::Kind::hole, hole.location, declaring->name});
  when_settled(checker, [&checker, hole] { report_goal(checker, hole); });
}

}  // namespace pi
