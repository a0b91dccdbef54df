#include "workloads.hpp"

#include <algorithm>
#include <random>

#include "convert.hpp"
#include "lib/examples/lambda/file.hpp"
#include "lib/examples/lambda/parse.hpp"
#include "lib/examples/lambda/reduce.hpp"

namespace study {
namespace {

using LambdaTerms = Conversion<lambda::Terms, lambda::Lam, lambda::App, lambda::Bool>;

Tree parsed(const std::string& text) { return LambdaTerms::unload(lambda::parse(text).front().term); }

std::string numeral(unsigned value) { return value == 0 ? "nought" : "(next " + numeral(value - 1) + ")"; }

/// The textbook's normal-order reduction on indices, as a judge that shares nothing with the contestants.
class Judge {
 public:
  enum class Dropped : std::uint8_t { ignored, normalised };

  /// Normalising the arguments that are dropped proves that every order of reduction ends.
  explicit Judge(Dropped dropped) : dropped_(dropped) {}

  unsigned steps() const { return steps_; }

  /// Throws `OutOfSteps` for a term that is too much work.
  Tree nf(const Tree& term) {
    Tree head = whnf(term);
    if (head->kind == Kind::abstraction) return abstraction(nf(head->left));
    return head->kind == Kind::application ? application(nf(head->left), nf(head->right)) : head;
  }

 private:
  Tree whnf(const Tree& term) {
    leaves_.spend();
    if (term->kind != Kind::application) return term;
    const Tree function = whnf(term->left);
    if (function->kind != Kind::abstraction) return application(function, term->right);
    ++steps_;
    bool used = false;
    const Tree result = map_variables(function->left, [&](std::uint32_t index, std::uint32_t depth) {
      if (index != depth) return variable(index > depth ? index - 1 : index);
      used = true;
      return map_variables(term->right, [&](std::uint32_t i, std::uint32_t bound) {
        return variable(i < bound ? i : i + depth);
      });
    });
    if (!used && dropped_ == Dropped::normalised) nf(term->right);
    return whnf(result);
  }

  template <class Change> Tree map_variables(const Tree& term, const Change& change) {
    return map_leaves(term, [&](const Tree& leaf, std::uint32_t depth) {
      leaves_.spend();
      return change(leaf->number, depth);
    });
  }

  Dropped dropped_;
  unsigned steps_ = 0;
  lambda::Budget leaves_{200'000};
};

/// Half of the inner nodes are redexes; left to chance, few would be.
Tree random_term(std::mt19937& random, std::uint32_t scope, std::uint32_t nodes) {
  if (nodes <= 1 && scope > 0) return variable(random() % scope);
  const auto choice = random() % 4;
  if (nodes < 4 || choice == 0 || scope == 0) return abstraction(random_term(random, scope + 1, nodes - 1));
  const std::uint32_t right = 1 + random() % (nodes / 2);
  const Tree argument = random_term(random, scope, right);
  if (choice == 1) return application(random_term(random, scope, nodes - 1 - right), argument);
  return application(abstraction(random_term(random, scope + 1, nodes - 2 - right)), argument);
}

}  // namespace

Workload arithmetic(Task task, Equation equation) {
  const std::string answers =
      task == Task::eval ? "yes = true; no = false;" : R"(yes = \y.\n.y; no = \y.\n.n;)";
  const std::string program = "let " + answers + R"(
    nought = \if0.\if1.if0;
    next = \less.\if0.\if1.if1 less;
    recursive = \step.(\self.step (self self)) (\self.step (self self));
    plus = recursive (\plus.\m.\n.m n (\less.next (plus less n)));
    times = recursive (\times.\m.\n.m nought (\less.plus n (times less n)));
    factorial = recursive (\factorial.\n.n (next nought) (\less.times n (factorial less)));
    triangle = recursive (\triangle.\n.n nought (\less.plus n (triangle less)));
    equal = recursive (\equal.\m.\n.m (n yes (\j.no)) (\i.n no (\j.equal i j)))
  in equal (factorial )" + numeral(equation.factorial) +
                              ") (plus (triangle " + numeral(equation.last) + ") " +
                              numeral(equation.remainder) + ")";
  unsigned product = 1;
  for (unsigned factor = 2; factor <= equation.factorial; ++factor) product *= factor;
  const bool holds = product == equation.last * (equation.last + 1) / 2 + equation.remainder;
  const Tree expected = task == Task::eval ? node(Kind::constant, holds ? 1 : 0)
                                           : abstraction(abstraction(variable(holds ? 1 : 0)));
  return {task == Task::eval ? "eval" : "nf", task, {parsed(program)}, {expected}};
}

Workload random_terms(std::size_t count) {
  constexpr unsigned fewest_steps = 15;
  Workload workload{"random15", Task::nf, {}, {}};
  for (std::mt19937 random(fewest_steps); workload.terms.size() < count;) {
    const Tree term = random_term(random, 0, 100 + random() % 300);
    try {
      Judge judge(Judge::Dropped::ignored);
      const Tree result = judge.nf(term);
      if (judge.steps() < fewest_steps) continue;
      Judge(Judge::Dropped::normalised).nf(term);
      workload.terms.push_back(term);
      workload.expected.push_back(result);
    } catch (const lambda::OutOfSteps&) {
      continue;
    }
  }
  return workload;
}

Workload file_workload(const std::string& path) {
  Workload workload{path.substr(path.rfind('/') + 1), Task::eval, {}, {}};
  try {
    for (const lambda::Item& item : lambda::parse(lambda::read_file(path))) {
      lambda::Budget budget(50'000'000);
      workload.terms.push_back(LambdaTerms::unload(item.term));
      workload.expected.push_back(LambdaTerms::unload(lambda::nf(item.term, budget)));
      if (workload.expected.back()->kind != Kind::constant) workload.task = Task::nf;
    }
  } catch (const lambda::ParseError& error) {
    throw std::runtime_error(path + ':' + std::to_string(error.position.line) + ':' +
                             std::to_string(error.position.column) + ": " + error.what());
  }
  return workload;
}

}  // namespace study
