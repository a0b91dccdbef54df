#include "syntax/term.hpp"

#include <algorithm>
#include <rebound/instantiate.hpp>
#include <rebound/stack.hpp>

namespace pi {
namespace {

void collect_binders(const Pattern& pattern, Sequence<Binder>& binders) {
  rebound::check_stack();
  if (pattern.is_variable()) binders.push_back(pattern.head);
  for (const Pattern& argument : pattern.arguments) collect_binders(argument, binders);
}

}  // namespace

Sequence<Binder> Pattern::binders() const {
  Sequence<Binder> found;
  found.reserve(variables);
  collect_binders(*this, found);
  return found;
}

Term<N> solution_of_in(const Meta<N>& use) {
  const std::optional<Abstraction>& solution = use.variable->solution;
  if (!solution) throw std::logic_error("the metavariable has no solution");
  return solution->open([&]<class P>(rebound::Size<P> size, const Term<P>& body) {
    return rebound::substitute(rebound::Env<Language, P, N>::from_vector(size, use.arguments), body);
  });
}

bool operator==(const Pattern& a, const Pattern& b) {
  rebound::check_stack();
  return a.kind == b.kind && a.shape.name == b.shape.name && a.arguments == b.arguments;
}

bool operator==(const Parameters& a, const Parameters& b) {
  return std::ranges::equal(a.binders, b.binders, {}, &Binder::brackets, &Binder::brackets);
}

}  // namespace pi

REBOUND_TRAVERSALS(, pi::Language);
