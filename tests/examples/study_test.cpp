#include "bench/study/check.hpp"
#include "bench/study/workloads.hpp"
#include "tests/examples/support.hpp"

namespace study {
namespace {

/// Gives the answer of a true equation, whatever it is asked.
Job always_true(const Workload& workload) {
  return {[task = workload.task] { return arithmetic(task, {1, 0, 1}).expected; }, [] {}};
}

Job always_right(const Workload& workload) {
  return {[expected = workload.expected] { return expected; }, [] {}};
}

}  // namespace

TEST_CASE("study: an evaluator that always answers true is refused") {
  for (const Task task : {Task::eval, Task::nf}) {
    const Workload holds = arithmetic(task, {4, 5, 9});
    REQUIRE(same(always_true(holds).results().front(), holds.expected.front()));
    CHECK_THROWS_WITH(checked({"Yes", always_true}, holds), "wrong result from Yes/" + holds.name);
    CHECK_NOTHROW(checked({"Right", always_right}, holds));
  }
}

}  // namespace study
