#include "typecheck/inference/unsolved.hpp"

#include <fmt/core.h>

#include "typecheck/report/display.hpp"
#include "typecheck/slips/wording.hpp"

namespace pi {
namespace {

constexpr std::size_t most_listed = 5;

std::string meaning_of(const Checker& checker, const Purpose& purpose) {
  if (purpose.kind == Purpose::Kind::blank) return "this `_`";
  const std::string term = wording::quoted(*checker.source, purpose.span, "");
  const std::string subject = term.empty() ? "this term" : fmt::format("`{}`", term);
  if (purpose.kind != Purpose::Kind::argument) return "the type of " + subject;
  return purpose.name.is_wildcard() ? "a bracketed argument of " + subject
                                    : fmt::format("the `{}` of {}", purpose.name.text(), subject);
}

std::string how_to_give(const Checker& checker, const Purpose& purpose) {
  if (purpose.kind == Purpose::Kind::blank) return "write the term in place of `_`";
  if (purpose.kind != Purpose::Kind::argument)
    return "say what it is, as in `(term : type)`, or give the definition a signature";
  const std::string callee = wording::quoted(*checker.source, purpose.span, "f");
  if (purpose.name.is_wildcard()) return fmt::format("give it in square brackets, as in `{} [...]`", callee);
  return fmt::format("give it, as in `{} [{} := ...]`", callee, purpose.name.text());
}

/// The unknown, in the context where it was made.
Value value_of(const Unknown& unknown, const std::vector<Local>& locals) {
  const std::optional<Abstraction>& solution = unknown.variable->solution;
  if (!solution) return make_atom(Kind::unknown);
  return fold(
      rebound::close_with(*solution, Bindings<Z>(), [&](std::uint32_t i) { return locals[i].value; }));
}

std::string describe(Checker& checker, const Inference::Waiting& waiting) {
  const Evaluator::Elsewhere there(checker.evaluator, waiting.knowledge);
  const Problem& problem = waiting.problem;
  const auto brief = [&](const Value& value) {
    return show_briefly(checker, locals_of(problem.context), value, Supplied::shown);
  };
  const std::uint32_t line = checker.source->position(problem.span.begin).line;
  if (problem.kind == Problem::Kind::equation)
    return fmt::format("line {} still needs `{}` to equal `{}`", line, brief(problem.subject.first),
                       brief(problem.subject.second));
  const std::string term = wording::quoted(*checker.source, problem.span, "");
  return fmt::format("{} on line {} waits for more to be known of the type `{}`",
                     term.empty() ? "the term" : "`" + term + "`", line, brief(problem.subject.first));
}

/// `?A`, `?A2`, ..., so that two unknowns never read the same.
void name_apart(Checker& checker, std::span<const Unknown* const> unsolved) {
  boost::unordered_flat_map<Symbol, std::size_t> counts;
  for (const Unknown* unknown : unsolved) {
    Symbol& name = unknown->variable->name;
    const std::size_t rank = ++counts[name];
    if (name.is_wildcard() || rank > 1)
      name = checker.symbols.intern(fmt::format("{}{}", name.is_wildcard() ? "" : name.text(), rank));
  }
}

}  // namespace

void report_unsolved(Checker& checker, const Pooled<Unknown>& unknowns,
                     const std::vector<Inference::Waiting>& waiting, Fault fault) {
  std::vector<const Unknown*> unsolved;
  for (const Unknown& unknown : unknowns) {
    if (!unknown.variable->solution && !unknown.is_optional &&
        unknown.purpose.kind != Purpose::Kind::waiting_term)
      unsolved.push_back(&unknown);
  }
  if (unsolved.empty() && waiting.empty()) return;
  std::ranges::stable_sort(unsolved, {},
                           [](const Unknown* it) { return it->purpose.kind == Purpose::Kind::type; });
  name_apart(checker, unsolved);
  const Span span = unsolved.empty() ? waiting.front().problem.span : unsolved.front()->purpose.span;
  Diagnostic error{.code = Code::unsolved,
                   .location = checker.locate(span),
                   .message = unsolved.empty()
                                  ? "cannot tell whether this has its type"
                                  : "cannot infer " + meaning_of(checker, unsolved.front()->purpose)};
  for (const Unknown* unknown : std::span(unsolved).first(std::min(unsolved.size(), most_listed))) {
    const Evaluator::Elsewhere there(checker.evaluator, unknown->knowledge);
    const auto [line, column] = checker.source->position(unknown->purpose.span.begin);
    error.hints.push_back(
        fmt::format("`?{} : {}` is {}, at {}:{}", unknown->variable->name.text(),
                    show_briefly(checker, locals_of(unknown->as_made().context), unknown->type),
                    meaning_of(checker, unknown->purpose), line, column));
  }
  if (unsolved.size() > most_listed)
    error.hints.push_back(fmt::format("{} more are unsolved", unsolved.size() - most_listed));
  std::size_t listed = 0;
  for (const Inference::Waiting& it : waiting) {
    if (it.problem.kind != Problem::Kind::solution && listed++ < most_listed)
      error.hints.push_back(describe(checker, it));
  }
  if (!unsolved.empty()) error.hints.push_back(how_to_give(checker, unsolved.front()->purpose));
  checker.report_fault(std::move(error), fault);
}

void report_ill_typed(Checker& checker, const Unknown& unknown) {
  const std::vector<Local> locals = locals_of(unknown.context);
  const std::string solution = show_briefly(checker, locals, value_of(unknown, locals));
  const bool is_cascade = checker.faults > checker.faults_before_declaration;
  checker.report_fault(
      {.code = Code::ill_typed_solution,
       .location = checker.locate(unknown.purpose.span),
       .message = fmt::format("{} would have to be `{}`, which does not have type `{}` here",
                              meaning_of(checker, unknown.purpose), solution,
                              show_briefly(checker, locals, unknown.type)),
       .hints =
           {"it was read off an equation between terms of another type, or inside a branch that knows more"}},
      is_cascade ? Fault::cascade : Fault::independent);
}

void report_circular(Checker& checker, const Unknown& waiting_term) {
  checker.report_fault(
      {.code = Code::unsolved,
       .location = checker.locate(waiting_term.purpose.span),
       .message = "cannot infer what this term leaves out: that would have to contain the term itself",
       .hints = {"write out what is left out"}});
}

void tell_of_solutions(Checker& checker, const Pooled<Unknown>& unknowns) {
  for (const Unknown& unknown : unknowns) {
    const Purpose& purpose = unknown.purpose;
    const bool is_argument = purpose.kind == Purpose::Kind::argument;
    if (!unknown.variable->solution || unknown.is_optional || unknown.pruned_from != nullptr ||
        (!is_argument && purpose.kind != Purpose::Kind::blank))
      continue;
    const auto describe = [&] {
      const std::vector<Local> locals = locals_of(unknown.context);
      const Value value = value_of(unknown, locals);
      return is_argument ? show_briefly(checker, locals, value) : show_value(checker, locals, value);
    };
    checker.options.observer->solved(
        {checker.locate(is_argument ? Span{purpose.span.begin, purpose.position} : purpose.span), is_argument,
         describe});
  }
}

}  // namespace pi
