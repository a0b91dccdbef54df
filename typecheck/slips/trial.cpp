#include "typecheck/slips/trial.hpp"

#include "typecheck/savepoint.hpp"

namespace pi {
namespace {

/// While it lasts, the checker counts faults afresh and tells its observer nothing.
class Secrecy {
 public:
  explicit Secrecy(Checker& checker)
      : checker_(checker),
        start_(checker),
        was_observed_(std::exchange(checker.is_observed, false)),
        trials_left_(std::exchange(checker.trials_left, 0)),
        faults_before_(std::exchange(checker.faults_before_declaration, checker.faults)) {}
  Secrecy(const Secrecy&) = delete;
  Secrecy& operator=(const Secrecy&) = delete;

  ~Secrecy() {
    start_.restore();
    checker_.is_observed = was_observed_;
    checker_.trials_left = trials_left_;
    checker_.faults_before_declaration = faults_before_;
  }

  std::span<const Diagnostic> reported() const { return start_.reported(); }

 private:
  Checker& checker_;
  Savepoint start_;
  bool was_observed_;
  std::size_t trials_left_, faults_before_;
};

}  // namespace

bool within_few_steps(Checker& checker, const std::function<void()>& work) {
  constexpr std::uint64_t most_steps = 20'000;
  const std::uint64_t limit = checker.options.limits.steps;
  const Budget::Ration few(checker.budget,
                           std::min(most_steps, (limit - std::min(limit, checker.budget.steps())) / 64));
  bool is_finished = true;
  try {
    work();
  } catch (const Stopped&) {
    is_finished = false;
  }
  checker.evaluator.met_earlier_error();  // what this work met excuses no later error
  return is_finished;
}

std::optional<std::vector<Diagnostic>> on_trial(Checker& checker, const std::function<void()>& work) {
  if (checker.trials_left == 0 || checker.is_under_fail) return std::nullopt;
  --checker.trials_left;
  const Secrecy secrecy(checker);
  if (!within_few_steps(checker, work)) return std::nullopt;
  return std::vector(secrecy.reported().begin(), secrecy.reported().end());
}

}  // namespace pi
