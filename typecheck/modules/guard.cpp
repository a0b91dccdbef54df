#include "typecheck/modules/guard.hpp"

#include "typecheck/modules/entities.hpp"

#include <fmt/core.h>

#include <rebound/stack.hpp>

namespace pi {
namespace {

std::string describe_unfolding(const Budget& budget) {
  constexpr std::size_t most_shown = 3;
  std::string text;
  for (const auto& [global, fraction] : budget.most_unfolded(most_shown)) {
    text += fmt::format("{}`{}` ({}%)", text.empty() ? "unfolded most: " : ", ", global->name.text(),
                        static_cast<int>(fraction * 100));
  }
  return text;
}

Diagnostic describe_stop(const Checker& checker, Stop stop, Span span, Symbol what) {
  const std::string subject = what.is_wildcard() ? "this" : fmt::format("`{}`", what.text());
  const Limits& limits = checker.options.limits;
  Diagnostic limit{.code = Code::memory_limit, .severity = Severity::limit, .location = checker.locate(span)};
  std::string flag = "--max-memory";
  if (stop == Stop::interrupted) {
    limit.code = Code::interrupted;
    limit.message = "interrupted";
    return limit;
  }
  if (stop == Stop::steps) {
    limit.code = Code::step_limit;
    limit.message = fmt::format("checking {} takes more than {} steps", subject, limits.steps);
    flag = "--max-steps";
  } else if (stop == Stop::stack) {
    limit.message = fmt::format("checking {} recurses deeper than the memory for the stack allows", subject);
  } else {
    limit.message = fmt::format("checking {} needs more memory than the {} MiB allowed", subject,
                                limits.memory / mebibyte);
  }
  if (std::string unfolded = describe_unfolding(checker.budget); !unfolded.empty())
    limit.hints = {std::move(unfolded)};
  limit.hints.push_back(fmt::format("the computation may never end; if it does end, raise {}", flag));
  return limit;
}

/// `data P = P Nat` does not parse, and is not given a constructor of its own name.
bool is_failed_datatype(const Checker& checker, const Location& name) {
  const Namespace::Meaning* meaning =
      checker.module->globals.find(checker.symbols.intern(name.source->text(name.span)));
  return meaning != nullptr && meaning->global != nullptr &&
         meaning->global->kind == Global::Kind::datatype &&
         as_datatype(*meaning->global).state == Datatype::State::failed;
}

bool is_cascade(const Checker& checker, const Diagnostic& error) {
  return error.code == Code::unknown_name
             ? checker.module->has_failed_import
             : error.code == Code::wrong_constructor && is_failed_datatype(checker, error.location);
}

void note_advice(Checker& checker, Advice& advice) {
  advice.order = ++checker.finished_declarations;
  advice.steps += checker.budget.steps();
  advice.uses_stuck_equations |= checker.evaluator.used_kept_equation();
}

}  // namespace

bool within_limits(Checker& checker, Span span, Symbol what, const std::function<void()>& work) {
  constexpr std::size_t most_trials = 8;  // each may check most of the declaration again
  checker.trials_left = most_trials;
  checker.budget.restart();
  checker.faults_before_declaration = checker.faults;
  try {
    work();
    if (checker.declaring != nullptr) note_advice(checker, checker.declaring->advice);
    return true;
  } catch (const Stopped&) {
    checker.budget.stop(Stop::steps);  // unless it has another reason
  } catch (const rebound::StackExhausted&) {
    checker.budget.stop(Stop::stack);
  } catch (const std::bad_alloc&) {
    checker.budget.stop(Stop::memory);
  }
  checker.evaluator.forget_resumptions();
  ++checker.faults;
  checker.report(describe_stop(checker, checker.budget.stopped(), span, what));
  return false;
}

ScopeCheck begin_scope_check(Checker& checker, const Global* declaring) {
  checker.begin_phase(Phase::scope_checking);
  constexpr std::size_t most_errors_shown = 50;
  return {.globals = &checker.module->globals,
          .source = checker.source,
          .locals = checker.local_names,
          .universe = &checker.written_universe,
          .declaring = declaring,
          .suggests_names = checker.reported_errors < most_errors_shown};
}

bool end_scope_check(Checker& checker, ScopeCheck& scope) {
  checker.begin_phase(Phase::type_checking);
  checker.saw_brackets |= scope.saw_brackets;
  if (Entity* declaring = checker.declaring; declaring != nullptr && !scope.uses.empty())
    declaring->uses.insert(declaring->uses.end(), scope.uses.begin(), scope.uses.end());
  if (checker.has_inferred) {
    for (const Global* used : scope.uses) fill_in_definition(checker, *used);
  }
  bool is_usable = true;
  for (Diagnostic& diagnostic : scope.diagnostics) {
    if (diagnostic.severity == Severity::error) {
      const Fault fault = is_cascade(checker, diagnostic) ? Fault::cascade : Fault::independent;
      checker.report_fault(std::move(diagnostic), fault);
      continue;
    }
    if (diagnostic.severity == Severity::limit) {
      is_usable = false;
      ++checker.faults;
    }
    checker.report(std::move(diagnostic));
  }
  return is_usable;
}

}  // namespace pi
