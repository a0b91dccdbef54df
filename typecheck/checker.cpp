#include "typecheck/checker.hpp"

namespace pi {

Checker::Checker(const Options& chosen, Dialect dialect, Symbols& all_symbols, std::vector<Diagnostic>& sink)
    : options(chosen),
      symbols(all_symbols),
      diagnostics(sink),
      budget(options.limits,
             [this] { return options.observer == nullptr || options.observer->should_go_on(); }),
      evaluator(budget, dialect),
      conversion(evaluator) {
  conversion.race_the_machine();
}

void Checker::report(Diagnostic diagnostic) {
  reported_errors += diagnostic.severity == Severity::warning ? 0 : 1;
  reached_limits += diagnostic.severity == Severity::limit ? 1 : 0;
  if (const Gravity gravity = gravity_of(diagnostic); gravity > gravity_) {
    grounds_.insert_or_assign(gravity, diagnostic);
    gravity_ = gravity;
  }
  diagnostics.push_back(std::move(diagnostic));
}

std::vector<Diagnostic> Checker::take_diagnostics() {
  if (gravity_of(diagnostics) < gravity_) diagnostics.push_back(grounds_.at(gravity_));
  gravity_ = Gravity::none;
  reported_errors = reached_limits = 0;
  return std::exchange(diagnostics, {});
}

void Checker::report_fault(Diagnostic diagnostic, Fault fault) {
  constexpr std::size_t most_in_a_declaration = 20;
  const bool is_noise =
      fault == Fault::cascade || faults - faults_before_declaration >= most_in_a_declaration;
  ++faults;
  if (!is_noise || reported_errors == 0) report(std::move(diagnostic));
}

}  // namespace pi
