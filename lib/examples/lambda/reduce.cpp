#include "reduce.hpp"

#include <rebound/instantiate.hpp>
#include <vector>

#include "nbe.hpp"

namespace lambda {
namespace {

using rebound::Z;
using rebound::abstract::N;

/// Spends a step for each node, as a tree. Asking a binder for its body would shift the terms that wait
/// there, at a cost that is exponential if they share their parts; instantiating it shifts nothing.
void spend_on_size(const Closed& term, Budget& budget) {
  rebound::check_stack();
  budget.spend();
  if (const auto* lam = term.as<Lam>()) spend_on_size(instantiate(lam->binder, Closed(Bool<Z>{})), budget);
  if (const auto* app = term.as<App>()) {
    spend_on_size(app->function, budget);
    spend_on_size(app->argument, budget);
  }
}

template <class N> using Labels = rebound::ValueEnv<std::string, N>;

void print_in(std::string& out, const Labels<N>& labels, rebound::Size<N> depth, const Exp<N>& term) {
  rebound::check_stack();
  const auto enclosed = [&](const Exp<N>& part) {
    out += '(';
    print_in(out, labels, depth, part);
    out += ')';
  };
  term.match([&](const rebound::Var<N>& var) { out += labels[var.index]; },
             [&](const Bool<N>& constant) { out += constant.value ? "True" : "False"; },
             [&](const Lam<N>& lam) {
               const std::string label = 'x' + std::to_string(depth.count());
               out.append("\\").append(label).append(".");
               rebound::generic<print_in>(out, labels.cons(label), depth.next(), lam.binder.body());
             },
             [&](const App<N>& app) {
               app.function.is<Lam>() ? enclosed(app.function) : print_in(out, labels, depth, app.function);
               out += ' ';
               const bool is_atom = app.argument.is<rebound::Var>() || app.argument.is<Bool>();
               is_atom ? print_in(out, labels, depth, app.argument) : enclosed(app.argument);
             });
}

}  // namespace

Closed nf(const Closed& term, Budget& budget) { return nbe::Machine<Budget>::nf(budget, term); }

Closed eval(const Closed& term, Budget& budget) {
  Closed head = term;
  std::vector<Closed> arguments;  // the first is the last
  for (;;) {
    if (const auto* app = head.as<App>()) {
      arguments.push_back(app->argument);
      head = app->function;
    } else if (const auto* lam = head.as<Lam>(); lam != nullptr && !arguments.empty()) {
      budget.spend();
      head = instantiate(lam->binder, arguments.back());
      arguments.pop_back();
    } else {
      for (; !arguments.empty(); arguments.pop_back()) head = App<Z>{head, arguments.back()};
      return head;
    }
  }
}

std::string print(const Closed& term, Budget& budget) {
  spend_on_size(term, budget);
  std::string out;
  rebound::generic<print_in>(out, Labels<Z>(), rebound::size_of<Z>, term);
  return out;
}

}  // namespace lambda
