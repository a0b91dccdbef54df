// Normalisation by evaluation, after Kovács. On closed terms its evaluator is the environment machine EvalV.
#include "convert.hpp"
#include "implementation.hpp"
#include "lib/examples/lambda/nbe.hpp"

namespace study {
namespace {

struct Evaluation : Conversion<lambda::Terms, lambda::Lam, lambda::App, lambda::Bool> {
  struct Unlimited {
    void spend() {}
  };

  static lambda::Closed nf(const lambda::Closed& term) {
    Unlimited budget;
    return lambda::nbe::Machine<Unlimited>::nf(budget, term);
  }

  /// The result is a constant, so that reading it back is no further work.
  static lambda::Closed eval(const lambda::Closed& term) { return nf(term); }
};

}  // namespace

Job by_evaluation(const Workload& workload) { return job_of<Evaluation>(workload); }

}  // namespace study
