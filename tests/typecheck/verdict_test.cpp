// No rewriting of messages changes a verdict.
#include <functional>

#include "tests/support/catch.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/savepoint.hpp"

namespace pi::testing {
namespace {

using Rewriting = std::function<void(Checker&, const Savepoint&)>;

Diagnostic made(Code code, Severity severity, std::string message) {
  return {.code = code, .severity = severity, .location = {source_of("")}, .message = std::move(message)};
}

Diagnostic warning() { return made(Code::old_spelling, Severity::warning, "a warning"); }
Diagnostic hole() { return made(Code::hole, Severity::error, "a hole"); }
Diagnostic fault() { return made(Code::type_mismatch, Severity::error, "a fault"); }
Diagnostic limit() { return made(Code::step_limit, Severity::limit, "a limit"); }

/// What a workspace gives out after `original` has been reported and rewritten.
std::vector<Diagnostic> after(const Diagnostic& original, const Rewriting& rewrite) {
  Workspace workspace(Mode{Dialect::rebound}.options());
  workspace.check(source_of("module Test where"));
  Checker& checker = workspace.loader().checker();
  const Savepoint start(checker);
  checker.report(original);
  rewrite(checker, start);
  std::vector<Diagnostic> diagnostics = workspace.take_diagnostics();
  CHECK(workspace.take_diagnostics().empty());
  return diagnostics;
}

}  // namespace

TEST_CASE("a report that is rewritten to something milder is put back") {
  const Rewriting rewrite = GENERATE(values<Rewriting>({
      [](Checker&, const Savepoint& start) { start.revise({}); },
      [](Checker&, const Savepoint& start) { start.revise({warning()}); },
      [](Checker&, const Savepoint& start) { start.replace_by(warning()); },
      [](Checker&, const Savepoint& start) { start.reported().front().severity = Severity::warning; },
      [](Checker& checker, const Savepoint&) { checker.diagnostics.clear(); },
  }));
  for (const Diagnostic& original : {hole(), fault(), limit()}) {
    const std::vector<Diagnostic> left = after(original, rewrite);
    REQUIRE(verdict_of(left) == verdict_of({&original, 1}));
    CHECK(left.back().message == original.message);
  }
}

TEST_CASE("a limit does not become a fault, nor a fault a hole") {
  const auto into = [](const Diagnostic& other) {
    return [=](Checker&, const Savepoint& start) { start.replace_by(other); };
  };
  CHECK(verdict_of(after(limit(), into(fault()))) == Verdict::limit_reached);
  CHECK(gravity_of(after(fault(), into(hole()))) == Gravity::fault);
}

TEST_CASE("a fault can be put in other words, and a check can be taken back") {
  const auto reword = [](Checker&, const Savepoint& start) {
    start.replace_by(made(Code::omitted_argument, Severity::error, "its cause"));
  };
  CHECK(messages_of(after(fault(), reword)) == "1: its cause\n");
  CHECK(after(fault(), [](Checker&, const Savepoint& start) { start.restore(); }).empty());
}

TEST_CASE("the findings of a finished check can only be added to") {
  Findings findings({fault()});
  STATIC_REQUIRE(std::is_same_v<decltype(*findings.begin()), const Diagnostic&>);
  findings.add(warning());
  findings.add_hint(findings.begin(), "a hint");
  CHECK(verdict_of(findings) == Verdict::rejected);
  CHECK(findings.begin()->hints == std::vector<std::string>{"a hint"});
}

}  // namespace pi::testing
